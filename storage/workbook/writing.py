"""Writes a plant as a workbook that imports back to it, and the blank template."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime, time
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from solver.messages import InputError, Message
from solver.plant import Period, Plant
from storage.cells import Conventions, format_days
from storage.files import replacing
from storage.schema import sheets
from storage.schema.columns import Column, Holds, Sheet
from storage.workbook.periods.dates import ends_are_last_days
from storage.workbook.periods.labels import natural_order
from storage.workbook.records.moments import look_like_serials
from storage.worksheets import escaped, excel_value, heading_cell, new_cell, new_sheet

GUIDE = "Read me"
_QUESTIONS = {"lots": "lot plan", "flow": "flow schedule", "pull": "pull policy"}
_ADVICE = (
    "Fill in Items, Machines and Rates. Leave empty, or delete, the sheets that you do not need.",
    "Then fill in Demand for a lot plan, Jobs and Stages for a flow schedule, or Pull for kanban.",
    "A blank cost or time is 0, and a blank limit is no limit.",
    "Times are minutes, unless you add (h) or (s) to the header.",
    "The columns of Demand and Capacity are the periods. Rename them, date them, or add more.",
)
Header = tuple[str, Column]


def write_plant(plant: Plant, path: Path | str) -> None:
    """Raises InputError, and leaves an older file whole, if it cannot be written."""
    with replacing(workbook_name(path)) as draft:
        book = Workbook(write_only=True)
        _write_settings(book, plant, blanks=False)
        for sheet in sheets.TABLES:
            if _is_needed(sheet, plant):
                _write_table(book, sheet, plant)
        book.save(draft)


def write_template(path: Path | str) -> None:
    """Every sheet, empty, behind one that explains them."""
    blank = Plant(periods=tuple(Period(f"W{week}") for week in range(1, 5)))
    with replacing(workbook_name(path)) as draft:
        book = Workbook(write_only=True)
        _write_guide(book)
        _write_settings(book, blank, blanks=True)
        for sheet in sheets.TABLES:
            _write_table(book, sheet, blank if sheet.by_period else replace(blank, periods=()))
        book.save(draft)


def workbook_name(path: Path | str) -> Path:
    if Path(path).suffix.lower() != ".xlsx":
        raise InputError(Message("{path}: a workbook's name must end in .xlsx.", path=path))
    return Path(path)


def _is_needed(sheet: Sheet, plant: Plant) -> bool:
    if sheet is sheets.DEMAND:
        return bool(plant.periods)
    if sheet is sheets.PERIODS and plant.periods and plant.periods[0].start is None:
        # Without dates, it is there only to vouch for names that Demand's header would not.
        names = [period.name for period in plant.periods]
        usual = all(re.fullmatch(r"[PW]\d{1,3}", name) for name in names)
        return not usual or natural_order(names, as_columns=True) != names
    return bool(getattr(plant, sheet.field))


def _write_settings(book: Workbook, plant: Plant, blanks: bool) -> None:
    page = _new_page(book, sheets.SETTINGS.name, (22, 30, 80))
    page.append([heading_cell(page, text, False) for text in ("Setting", "Value", "Notes")])
    for column in sheets.SETTINGS.columns:
        value = getattr(plant.settings, column.field)
        if blanks or value not in (None, ""):
            cell = _cell(page, value, styled=True)
            cell.alignment = Alignment("left")
            page.append([column.name, cell, str(column.help)])


def _write_table(book: Workbook, sheet: Sheet, plant: Plant) -> None:
    headers, rows = _grid(sheet, plant) if sheet.by_period else _list(sheet, plant)
    widths = [
        min(max(len(text), *(_length(row[n]) for row in rows[:500]), 8) + 5, 50)
        for n, (text, _) in enumerate(headers)
    ]
    page = _new_page(book, sheet.name, widths)
    cells = []
    for n, (text, column) in enumerate(headers, 1):
        is_text = column.holds in (Holds.NAME, Holds.TEXT, Holds.DAYS, Holds.YES_NO)
        if column.holds is Holds.NAME:  # So that Excel leaves a code such as 00731 alone.
            page.column_dimensions[get_column_letter(n)].number_format = "@"
        cells.append(heading_cell(page, escaped(text), not is_text))
        if n <= len(sheet.columns) - sheet.by_period:
            cells[-1].comment = Comment(str(column.help), "Lotwright", height=90, width=260)
    page.append(cells)
    for row in rows:
        page.append([_cell(page, value) for value in row])


def _list(sheet: Sheet, plant: Plant) -> tuple[list[Header], list[list[Any]]]:
    rows = [[getattr(row, c.field) for c in sheet.columns] for row in getattr(plant, sheet.field)]
    headers = []
    for n, column in enumerate(sheet.columns):
        minutes = [row[n] for row in rows if row[n]] if column.holds is Holds.MOMENT else []
        doubtful = look_like_serials(minutes, plant.settings.start, Conventions.day_zero)
        headers.append((f"{column.name} (min)" if doubtful else column.name, column))
    spans = [(p.start, p.end) for p in plant.periods if p.start and p.end]
    if sheet is sheets.PERIODS and spans and ends_are_last_days(spans, [end for _, end in spans]):
        for row in rows:  # As text with its time, midnight is not taken for the whole day.
            row[-1] = f"{row[-1]:%Y-%m-%d %H:%M}"
    return headers, rows


def _grid(sheet: Sheet, plant: Plant) -> tuple[list[Header], list[list[Any]]]:
    who, _, measure = sheet.columns
    given = {
        (getattr(row, who.field), row.period): getattr(row, measure.field)
        for row in getattr(plant, sheet.field)
    }
    listed, blank = (plant.items, 0) if sheet is sheets.DEMAND else (plant.machines, None)
    rows = [
        [row.name, *(given.get((row.name, period.name), blank) for period in plant.periods)]
        for row in listed
    ]
    return [(who.name, who), *((period.name, measure) for period in plant.periods)], rows


def _write_guide(book: Workbook) -> None:
    page = _new_page(book, GUIDE, (22, 25, 13, 125))
    page.append([heading_cell(page, t, False) for t in ("Sheet", "Column", "Required", "Meaning")])

    def add(*texts: object) -> None:
        cells = [new_cell(page, None if text is None else str(text)) for text in texts]
        for cell in cells:
            cell.alignment = Alignment("left", "top", indent=1)
        page.append(cells)

    for advice in _ADVICE:
        add("All sheets", None, None, advice)
    for sheet in sheets.SHEETS:
        used_by = ", ".join(_QUESTIONS[kind] for kind in sheet.kinds)
        texts = sheet.name, None, None, f"{sheet.help} Used for: {used_by}."
        page.append([])
        page.append([heading_cell(page, text, False) for text in texts])
        for column in sheet.columns:
            if not sheet.by_period or column is sheet.columns[0]:
                add(None, column.name, "yes" if column.required else None, column.help)
        if sheet.by_period:
            add(None, "One for each period", "yes", sheet.columns[-1].help)


def _new_page(book: Workbook, name: str, widths: Iterable[float]) -> Any:
    page = new_sheet(book, name, "")
    page.sheet_view.showGridLines = True
    page.page_setup.orientation = "landscape"
    page.freeze_panes = "B2"
    for n, width in enumerate(widths, 1):
        page.column_dimensions[get_column_letter(n)].width = width
    return page


def _length(value: object) -> int:
    return len(value) if isinstance(value, str) else 16 * isinstance(value, datetime)


def _cell(page: Any, value: Any, styled: bool = False) -> Any:
    """A bare value where that will do, as a cell object takes far longer to write."""
    if isinstance(value, bool):
        value = "yes" if value else "no"
    elif isinstance(value, Sequence):
        value = escaped(excel_value(value if isinstance(value, str) else format_days(tuple(value))))
    if isinstance(value, float) and float(f"{value:.16g}") != value:
        cell = new_cell(page, repr(float(value)))  # openpyxl would drop the last digit.
        cell.data_type = "n"
        return cell
    if not (styled or isinstance(value, datetime | time) or str(value)[:1] in "=#"):
        return value
    cell = new_cell(page, value)
    if isinstance(value, datetime | time):
        cell.number_format = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "hh:mm"
    return cell
