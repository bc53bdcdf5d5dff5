"""Reads .xls, .xlsb and .ods through python-calamine."""

import io
from collections.abc import Iterable
from datetime import datetime
from itertools import chain, repeat

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from solver.messages import InputError, Message
from storage.cells.raw import Raw, excel_error
from storage.workbook.formats.grid import MOST_CELLS, Book, Grid, too_many_rows
from storage.workbook.formats.unseen import Unseen, UnseenSheet
from storage.workbook.progress import ImportProgress


def password_protected() -> InputError:
    return InputError(
        Message("The file is protected by a password. Save a copy without one, and import that.")
    )


def read_other_format(data: bytes, unseen: Unseen, progress: ImportProgress) -> Book:
    if unseen.encrypted:
        raise password_protected()
    # Calamine would claim memory for the whole rectangle at once.
    if sum(sheet.rows * sheet.columns for sheet in unseen.sheets) > MOST_CELLS:
        raise too_many_rows()
    book = Book(day_zero=datetime(1904, 1, 1)) if unseen.from_1904 else Book()
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        count = len(unseen.sheets)
        for index, about in enumerate(workbook.sheets_metadata):
            if about.typ == SheetTypeEnum.WorkSheet:
                grid = book.add_grid(about.name, about.visible != SheetVisibleEnum.Visible)
                sheet, share = (
                    workbook.get_sheet_by_index(index),
                    (index / count, (index + 1) / count),
                )
                _copy(sheet, unseen.sheets[index], book, grid, progress.part(*share))
    except PasswordError:
        raise password_protected() from None
    except BaseException as error:
        # A panic in calamine's Rust code has a class that cannot be imported.
        if isinstance(error, CalamineError) or type(error).__name__ == "PanicException":
            raise ValueError(error) from error
        raise
    return book


def _copy(
    sheet: CalamineSheet, unseen: UnseenSheet, book: Book, grid: Grid, progress: ImportProgress
) -> None:
    # Rows come from the sheet's first, but columns only from the first that has content.
    rows: Iterable[Iterable[Raw]] = sheet.iter_rows() if sheet.start else ()
    margin: list[Raw] = [None] * (sheet.start[1] if sheet.start else 0)
    last = max([sheet.end[0] + 1 if sheet.end else 0, *unseen.errors])
    for number, cells in zip(range(1, last + 1), chain(rows, repeat(())), strict=False):
        row = margin + [_content(cell) for cell in cells]
        for position, shown in unseen.errors.get(number, {}).items():
            row += [None] * (position + 1 - len(row))
            row[position] = excel_error(shown)
        book.add_row(grid, number, row)
        if number % 2000 == 0:
            progress(number / last)
    merged = [(a[0] + 1, b[0] + 1, a[1], b[1]) for a, b in sheet.merged_cell_ranges or ()]
    book.merge(grid, merged or unseen.areas)


def _content(cell: Raw) -> Raw:
    if isinstance(cell, str):
        return cell if cell.strip() else None
    return float(cell) if type(cell) is int else cell
