"""A report table as a worksheet: real numbers and dates, a frozen header, ready to print."""

import math
import re
import textwrap
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from solver.messages import Message
from solver.report import Cell, Table, Unit

Value = str | float | datetime | None

WIDEST_COLUMN = 90
PORTRAIT_WIDTH = 105  # In characters, with a little shrinking, on A4 or Letter.
LONGEST_SHEET_NAME = 31
A4 = 9
LINE_HEIGHT = 15  # Points.
LONGEST_LINE = WIDEST_COLUMN - 10  # Longer text is wrapped.
TALLEST_ROW = 409  # Excel's limit.
FORMATS = {
    "text": "General",
    "count": "#,##0",
    "cost": "#,##0.00",
    "percent": "0.0%",
    "clock": "ddd dd mmm hh:mm",
}


def excel_value(cell: Cell) -> Value:
    """As Excel will keep it, to 15 digits, so that saving the file there changes nothing."""
    if isinstance(cell, Message | str):
        return ILLEGAL_CHARACTERS_RE.sub(" ", str(cell))[:32767] or None
    if cell is None or isinstance(cell, datetime):
        return cell
    return float(f"{cell:.15g}") + 0.0 if math.isfinite(cell) else None


def escaped(value: Value) -> Value:
    """In a workbook, _x0041_ stands for A."""
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", value) if isinstance(value, str) else value


def new_cell(sheet: Any, value: Value) -> Any:
    cell = WriteOnlyCell(sheet, value)
    if isinstance(value, str):
        cell.data_type = "s"  # Else "=A1" would be a formula, and "#N/A" an error.
    return cell


def new_sheet(book: Workbook, title: str, plant_name: str) -> Any:
    """A sheet that prints one page wide, under its full title."""
    sheet = book.create_sheet(_free_name(book, title))
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.paperSize = A4
    sheet.page_setup.fitToHeight = 0
    sheet.page_margins.left = sheet.page_margins.right = 0.5
    sheet.oddHeader.left.text = _margin_text(title)
    sheet.oddHeader.left.font = "Calibri,Bold"
    sheet.oddHeader.right.text = _margin_text(plant_name)
    sheet.oddFooter.left.text = "&D &T"
    sheet.oddFooter.right.text = "&P / &N"
    return sheet


def write_table(sheet: Any, table: Table, row_units: Sequence[Unit] = ()) -> list[list[Value]]:
    """Returns what was written, header first. `row_units` is for a table of unlike figures."""
    header = [excel_value(heading.label) for heading in table.headings]
    rows = [[excel_value(cell) for cell in row] for row in table.rows]
    columns = [[row[n] for row in rows] for n in range(len(header))]
    formats = [
        _format(heading.unit, column, str(heading.label))
        for heading, column in zip(table.headings, columns, strict=True)
    ]
    numeric = [heading.unit not in ("text", "clock") for heading in table.headings]
    widths = [_width(str(label), column) for label, column in zip(header, columns, strict=True)]
    _lay_out(sheet, widths, len(rows), filtered=not (table.run_sheet or row_units))

    sheet.append([heading_cell(sheet, *each) for each in zip(header, numeric, strict=True)])
    styles = _BodyStyles(sheet)
    for n, row in enumerate(rows):
        if row_units:
            formats = [_format(row_units[n], row, str(row[0]))] * len(row)
        if (lines := _lines(row)) > 1:  # Not every reader makes room for wrapped text by itself.
            sheet.row_dimensions[n + 2].height = min(lines * LINE_HEIGHT, TALLEST_ROW)
        sheet.append([styles.cell(*each) for each in zip(row, formats, numeric, strict=True)])
    if not rows and not table.entries and not table.run_sheet:
        sheet.append([styles.cell(str(Message("None")), "@", numeric=False)])
    return [header, *rows]


class _BodyStyles:
    """openpyxl hashes a style at each assignment, which would be most of an export's time."""

    def __init__(self, sheet: Any) -> None:
        self._sheet = sheet
        self._known: dict[tuple[str, bool, bool], Any] = {}

    def cell(self, value: Value, number_format: str, numeric: bool) -> Any:
        cell = new_cell(self._sheet, escaped(value))
        long = isinstance(value, str) and len(value) > LONGEST_LINE
        if isinstance(value, str | datetime):
            number_format = "@" if isinstance(value, str) else FORMATS["clock"]
        key = number_format, numeric, long
        if key not in self._known:
            cell.number_format = number_format
            cell.border = Border(bottom=Side("thin", color="D5DAE1"))
            cell.alignment = Alignment(
                "right" if numeric else "left", "top", wrap_text=long, indent=1
            )
            self._known[key] = cell._style
        cell._style = self._known[key]
        return cell


def heading_cell(sheet: Any, label: Value, numeric: bool) -> Any:
    cell = new_cell(sheet, label)
    cell.font = Font("Calibri", 11, bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", "1F3A5F")
    cell.alignment = Alignment("right" if numeric else "left", "top", wrap_text=True, indent=1)
    return cell


def _lay_out(sheet: Any, widths: list[float], rows: int, filtered: bool) -> None:
    for n, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(n)].width = width
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.page_setup.orientation = "landscape" if sum(widths) > PORTRAIT_WIDTH else "portrait"
    if filtered and rows:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(widths))}{rows + 1}"
        sheet.row_dimensions[1].height = 48  # Room for the filter's button below the label.
    else:
        sheet.row_dimensions[1].height = 32


def _lines(row: list[Value]) -> int:
    long = (value for value in row if isinstance(value, str) and len(value) > LONGEST_LINE)
    return max((len(textwrap.wrap(text, WIDEST_COLUMN - 4)) for text in long), default=1)


def _format(unit: Unit, values: Sequence[Value], label: str) -> str:
    """Decimals only where a value in the column has them."""
    if unit in FORMATS:
        return FORMATS[unit]
    numbers = [abs(value) for value in values if isinstance(value, float)]
    if all(abs(number - round(number)) < 1e-4 for number in numbers):
        digits = "#,##0"
    else:
        digits = "#,##0.0" if unit == "minutes" and max(numbers) >= 10 else "#,##0.00"
    return f'{digits} "min"' if unit == "minutes" and "(min" not in label else digits


def _width(label: str, values: list[Value]) -> float:
    def length(value: Value) -> float:
        if isinstance(value, float):
            return len(f"{value:,.2f}") + 1
        return 16 if isinstance(value, datetime) else 1.08 * len(value or "")

    # A long heading wraps onto a second line.
    longest_word = max(map(len, label.split()), default=0)
    heading = len(label) if len(label) < 10 else max(longest_word, len(label) / 2 + 2)
    return min(max(1.1 * heading, *map(length, values), 4) + 3.5, WIDEST_COLUMN)


def _free_name(book: Workbook, title: str) -> str:
    taken = {name.lower() for name in book.sheetnames} | {"history"}  # Excel keeps that one.
    wanted = re.sub(r"[\\/?*\[\]:\x00-\x1f]|_(?=x[0-9A-Fa-f]{4}_)", "-", title).replace("'", "’")
    name, copy = _cut(wanted, LONGEST_SHEET_NAME) or "-", 1
    while name.lower() in taken:
        copy += 1
        name = f"{_cut(wanted, LONGEST_SHEET_NAME - 3 - len(str(copy)))} ({copy})"
    return name


def _cut(text: str, length: int) -> str:
    """Excel counts a name's length in UTF-16 units."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").strip()


def _margin_text(text: str) -> str:
    """In a page header & starts a code, and all parts together may have 255 characters."""
    return ILLEGAL_CHARACTERS_RE.sub(" ", text[:55]).replace("&", "&&")
