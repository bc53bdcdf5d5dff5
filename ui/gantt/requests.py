"""What the Gantt asks of the board that owns it, and what the board answers."""

from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple

from solver.chart import Bar


class Spot(NamedTuple):
    """A place on the chart."""

    row: int  # -1: below the last row, or on the axis.
    position: float
    bar: Bar | None


class Move(NamedTuple):
    bars: tuple[Bar, ...]  # The selection: one bar for each entry.
    held: Bar  # The one under the pointer.
    row: int
    position: float  # Of the pointer.
    start: float  # Of the held bar, as it is carried.


class Resize(NamedTuple):
    bar: Bar
    end: float
    pixel: float = 1.0  # The minutes in one pixel: no finer change is meant.


class Feedback(NamedTuple):
    """Shown beside the pointer during a drag. A refused drop emits no request."""

    text: str  # Plain text. The first line is bold.
    verdict: Literal["fine", "breaks", "refused"] = "fine"
    marker: float | None = None  # Where the bar would start, or end when it is resized.


class Advisor:
    """A board overrides what it supports. As it stands, the chart is read-only."""

    def tooltip(self, bar: Bar) -> str:
        """Plain text."""
        return bar.label or bar.item

    def rows_for(self, bars: Sequence[Bar]) -> Collection[int] | None:
        """The rows that can take these bars; the others are dimmed. None: they cannot move."""
        return None

    def preview_move(self, move: Move) -> Feedback:
        return Feedback("")

    def can_resize(self, bar: Bar) -> bool:
        return False

    def preview_resize(self, resize: Resize) -> Feedback:
        return Feedback("")
