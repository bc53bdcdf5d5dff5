"""The terms in which `storage.schema.sheets` declares a workbook."""

from dataclasses import MISSING, dataclass, fields
from enum import Enum
from typing import Any

from solver.messages import Message


class Holds(Enum):
    """What a column holds, and so how it is read, checked, stored and shown."""

    NAME = "name"  # str
    TEXT = "text"  # str
    CHOICE = "choice"  # str, one of `Column.choices`
    NUMBER = "number"  # float
    COUNT = "count"  # int
    MINUTES = "minutes"  # float
    MOMENT = "moment"  # float: working minutes from Start, which may be typed as a date
    SHARE = "share"  # float above 0 and below 1, which may be typed as a percentage
    YES_NO = "yes or no"  # bool
    DATE = "date"  # datetime
    CLOCK = "clock"  # time
    DAYS = "days"  # tuple of int; Monday is 0


@dataclass(frozen=True, eq=False)
class Column:
    name: str  # The header, or the name of a setting.
    field: str  # Of the sheet's row type.
    holds: Holds
    help: Message
    required: bool = False  # The header must be there.
    # What its names must be: "item", "machine", "period", "stage", "syrup" or "item or family".
    refers: str | None = None
    signed: bool = False  # May be negative.
    positive: bool = False  # May not be 0.
    choices: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    field: str  # Of `Plant`.
    row_type: type
    help: Message
    kinds: tuple[str, ...]  # The questions that use it.
    key: tuple[str, ...]  # The fields that no two rows may share; empty if rows may repeat.
    columns: tuple[Column, ...]
    # Written as a grid: a row for each name in its first column, and a column for each period.
    by_period: bool = False

    def column(self, field: str) -> Column:
        return next(column for column in self.columns if column.field == field)

    def blank(self, column: Column) -> Any:
        """What an empty cell means: the row type's default, or None if it has none."""
        default = next(f.default for f in fields(self.row_type) if f.name == column.field)
        return None if default is MISSING else default
