"""From a cell's content to the value that its column holds."""

from datetime import date
from typing import Any

from solver.messages import InputError, Message
from storage.cells.dates import date_readings, format_days, read_clock, read_date, read_days
from storage.cells.numbers import read_minutes, read_number, read_share
from storage.cells.raw import Conventions, Raw, as_text, sound
from storage.cells.units import NO_UNIT, Unit
from storage.schema.columns import Column, Holds
from storage.schema.vocabulary import fold, words

__all__ = ["Conventions", "format_days", "parse"]

_UNSETTLED = Conventions()
_LIMITS = (
    *("max_lot", "buffer_slots", "max_lots_per_period", "minutes"),
    *("warehouse", "untested_store", "tested_store"),
)


def parse(
    column: Column, raw: Raw, conventions: Conventions = _UNSETTLED, unit: Unit = NO_UNIT
) -> Any:
    """The value, or None for a blank. A date in a `MOMENT` column stays a `datetime`.

    Raises `InputError` for content that is not of the column's type; `storage.validate` judges
    the value itself.
    """
    raw = sound(raw)
    if raw is None:
        return None
    if column.field in _LIMITS and isinstance(raw, str) and fold(raw) in words("unlimited"):
        return None
    match column.holds:
        case Holds.NAME | Holds.TEXT:
            return as_text(raw)
        case Holds.NUMBER:
            return read_number(raw, conventions.decimal, unit)
        case Holds.COUNT:
            return _whole(read_number(raw, conventions.decimal, unit))
        case Holds.MOMENT if isinstance(raw, date) or (isinstance(raw, str) and date_readings(raw)):
            return read_date(raw, conventions)
        case Holds.MINUTES | Holds.MOMENT:
            return read_minutes(raw, conventions.decimal, unit)
        case Holds.SHARE:
            return read_share(raw, conventions.decimal)
        case Holds.YES_NO:
            return _choice(raw, ("yes", "no")) == "yes"
        case Holds.CHOICE:
            return _choice(raw, column.choices)
        case Holds.DATE:
            return read_date(raw, conventions)
        case Holds.CLOCK:
            return read_clock(raw)
        case Holds.DAYS:
            return read_days(raw)


def _whole(number: float) -> int:
    if not number.is_integer():
        raise InputError(Message("{number} is not a whole number.", number=number))
    return int(number)


def _choice(raw: Raw, choices: tuple[str, ...]) -> str:
    for choice in choices:
        if fold(as_text(raw)) in words(choice):
            return choice
    raise InputError(
        Message(
            "“{text}” must be one of: {choices}.", text=as_text(raw), choices=", ".join(choices)
        )
    )
