"""A sheet's values as text: to read, to edit and to copy."""

from datetime import datetime, time
from typing import Any

from PySide6.QtCore import QLocale

from solver.flow.clock import Clock
from solver.messages import Message
from solver.plant import Plant
from storage.cells import Conventions, format_days
from storage.editing.layouts import Layout
from storage.editing.names import listed_sort, names
from storage.schema.columns import Column, Holds
from ui.tables.clipboard import Words, exact_date, exact_number
from ui.text import locale, say, show

DIGITS_SHOWN = 6  # Significant ones, for a number with a long fraction.


def conventions() -> Conventions:
    """How the planner's locale, and so their Excel, writes numbers and dates."""
    pattern = locale().dateFormat(QLocale.FormatType.ShortFormat)
    dates = "mdy" if pattern.find("M") < pattern.find("d") else "dmy"
    return Conventions(decimal="," if locale().decimalPoint() == "," else ".", dates=dates)


def shown_text(plant: Plant, column: Column | None, value: Any) -> str:
    value = _as_read(plant, column, value)
    if isinstance(value, datetime):
        return show(value)
    if isinstance(value, float | int) and column and column.holds is not Holds.SHARE:
        decimals = max(2, DIGITS_SHOWN - len(str(int(abs(value)))))
        if 0 < abs(value) < 0.01:
            return locale().toString(float(value), "g", DIGITS_SHOWN)
        decimals = len(f"{value:.{decimals}f}".rstrip("0").partition(".")[2])
        return locale().toString(value + 0.0, "f", decimals)
    return _exact(column, value)


def exact_text(layout: Layout, row: int, column: int) -> str:
    declared = layout.declared(row, column)
    return _exact(declared, _as_read(layout.plant, declared, layout.value(row, column)))


def choices(layout: Layout, column: Column) -> list[str]:
    """What a cell's pick-list offers; empty for a cell without one."""
    if column.holds is Holds.YES_NO:
        return ["Yes", "No"]
    if column.holds is Holds.DAYS:
        return [format_days(tuple(days)) for days in (range(5), range(6), range(7), (5, 6))]
    sort = listed_sort(column)
    return names(layout.plant, sort) if sort else list(column.choices)


def _as_read(plant: Plant, column: Column | None, value: Any) -> Any:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if column is None or column.holds is not Holds.MOMENT or value is None or value < 0:
        return value
    if value == 0 and column.field != "due":
        return None  # From the start, which is what a blank means.
    return Clock(plant, value).time(value, ending=column.field == "due")


def _exact(column: Column | None, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str | Message):
        return Words(say(value))
    if isinstance(value, datetime):
        return exact_date(value)
    if isinstance(value, time):
        return value.isoformat("seconds" if value.second else "minutes")
    if isinstance(value, tuple):
        return Words(format_days(value))
    if column is not None and column.holds is Holds.SHARE:
        return exact_number(value * 100) + "%"
    return exact_number(value)
