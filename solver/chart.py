"""A plan as a Gantt chart, free of any kind and of Qt. Positions are minutes along the axis."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

from solver.messages import Message, Text

BarStyle = Literal["run", "setup", "wait", "tank", "test", "blocked", "buffer"]


class Row(NamedTuple):
    label: Text
    key: str  # The machine, item or stage that the row stands for.
    group: Text | None = None  # Neighbouring rows of one group are shown together.
    minor: bool = False  # A thinner row: a tank, a test cell, a buffer.


class Bar(NamedTuple):
    row: int
    start: float
    end: float
    style: BarStyle
    item: str  # Gives the colour, and what a highlight matches.
    label: str = ""
    entry: int = -1  # The lot or operation, or the test load for style "test"; -1 for none.
    pinned: bool = False
    flagged: bool = False  # Breaks a rule.
    amount: float | None = None  # Shown after the label, in the locale's numbers.


class Band(NamedTuple):
    row: int  # -1: every row.
    start: float
    end: float
    style: Literal["off", "down", "frozen"]
    label: str = ""


class Span(NamedTuple):
    """A named stretch of the axis, such as a period."""

    label: str
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class Chart:
    rows: tuple[Row, ...]
    bars: tuple[Bar, ...]
    end: float
    bands: tuple[Band, ...] = ()
    spans: tuple[Span, ...] = ()
    origin: datetime | None = None  # The clock time at 0. None: show spans, or else minutes.
    items: tuple[str, ...] = ()  # Every item in the plant's order, which fixes its colour.
    # What the legend calls a style, where the usual name does not fit.
    style_names: tuple[tuple[BarStyle, Message], ...] = ()
