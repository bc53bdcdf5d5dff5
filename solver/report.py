"""A plan as figures and tables. The window, the printer and Excel all show these."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from solver.messages import Message, Text

# A percent is held as a fraction: 0.97.
Unit = Literal["text", "number", "count", "cost", "minutes", "percent", "clock"]
Cell = Text | float | datetime | None


@dataclass(frozen=True, slots=True)
class Figure:
    label: Message
    value: Cell
    unit: Unit = "number"
    headline: bool = True  # Shown above the board too, not only in summaries and comparisons.
    hint: Message | None = None


@dataclass(frozen=True, slots=True)
class Heading:
    label: Text
    unit: Unit = "text"
    field: str | None = None  # The field of a plan's entry that the column shows.


@dataclass(frozen=True, slots=True)
class Table:
    title: Text
    headings: tuple[Heading, ...]
    rows: tuple[tuple[Cell, ...], ...]
    run_sheet: bool = False  # One machine's work: printed for the floor, on its own page.
    entries: str | None = None  # The plan's tuple that the rows list, to read back edits in Excel.
