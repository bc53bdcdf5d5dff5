"""A report table as a worksheet: real numbers and dates, a frozen header, ready to print."""

import textwrap
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from openpyxl.styles import Alignment, Border, Side
from openpyxl.utils import get_column_letter

from solver.messages import Message
from solver.report import Table, Unit
from storage.worksheets import Value, escaped, excel_value, heading_cell, new_cell

WIDEST_COLUMN = 90
PORTRAIT_WIDTH = 105  # In characters, with a little shrinking, on A4 or Letter.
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
