"""Reads .xls, .xlsb and .ods through python-calamine."""

import io
from zipfile import ZipFile

from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from solver.messages import InputError, Message
from storage.cells.raw import Raw
from storage.excel.grid import Book, Progress


def password_protected() -> InputError:
    return InputError(
        Message("The file is protected by a password. Save a copy without one, and import that.")
    )


def read_other_format(data: bytes, archive: ZipFile | None, progress: Progress) -> Book:
    book = Book()
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for index, about in enumerate(workbook.sheets_metadata):
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = workbook.get_sheet_by_index(index)
            grid = book.add_grid(about.name, about.visible != SheetVisibleEnum.Visible)
            for number, row in enumerate(sheet.to_python(skip_empty_area=False), 1):
                book.add_row(grid, number, [_content(cell) for cell in row])
            merged = sheet.merged_cell_ranges or ()
            book.merge(grid, [(a[0] + 1, b[0] + 1, a[1], b[1]) for a, b in merged])
            progress((index + 1) / len(workbook.sheet_names))
    except PasswordError:
        raise password_protected() from None
    except CalamineError as error:
        raise ValueError(error) from error
    return book


def _content(cell: Raw) -> Raw:
    if isinstance(cell, str):
        return cell if cell.strip() else None
    return float(cell) if type(cell) is int else cell
