"""The hidden sheet of an export: the exact plan, and what each visible table said.

The tables are recorded so that a change made in Excel can be told from what was exported.
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from storage.worksheets import new_cell

SHEET_NAME = "Lotwright data"
FORMAT = 1
CELL_LENGTH = 30_000  # Excel's limit is 32,767 characters.


@dataclass(frozen=True)
class ExportedTable:
    sheet: str
    rows: list[list[Any]]  # The header first, each value `comparable`.
    machine: str | None  # Of a run sheet.
    entries: str | None  # As in `Table`.
    fields: list[str | None]  # As in `Heading`.


def comparable(value: Any) -> str | float | None:
    """A cell's value without what a trip through a spreadsheet program may change."""
    if isinstance(value, datetime):
        return f"{value + timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
    if isinstance(value, date):
        return f"{value:%Y-%m-%d} 00:00:00"
    if isinstance(value, int | float):
        return float(f"{value:.15g}")
    return None if value is None else " ".join(str(value).split()) or None


def write_record(sheet: Any, result: dict[str, Any], tables: Sequence[ExportedTable]) -> None:
    record = {"format": FORMAT, "result": result, "tables": [vars(table) for table in tables]}
    text = json.dumps(record, separators=(",", ":"))
    # Spreadsheets drop spaces at a cell's ends, and read _x0041_ as an escape.
    text = text.replace(" ", r"\u0020").replace("_x", r"\u005fx")
    sheet.sheet_state = "hidden"
    for start in range(0, len(text), CELL_LENGTH):
        sheet.append([new_cell(sheet, text[start : start + CELL_LENGTH])])


def read_record(cells: Iterable[Any]) -> tuple[dict[str, Any], list[ExportedTable]]:
    """Raises ValueError if the sheet was changed, or comes from a newer version."""
    try:
        record = json.loads("".join(str(cell) for cell in cells if cell is not None))
        if record["format"] != FORMAT:
            raise ValueError(record["format"])
        return dict(record["result"]), [ExportedTable(**table) for table in record["tables"]]
    except (KeyError, TypeError) as error:
        raise ValueError(error) from error
