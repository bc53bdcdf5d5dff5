"""A chart as arrays, and where each part of it lies on a screen or a page."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from operator import attrgetter
from typing import Any, get_args

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from resources.palette import ITEM_PALETTE
from solver.arrays import Flags, Floats, Ints
from solver.chart import Band, BarStyle, Chart
from ui.gantt.styles import LOOKS

STYLES: tuple[BarStyle, ...] = get_args(BarStyle)
BANDS = ("off", "frozen", "down")
HEADING_HEIGHT = 18
LEAST_ROW_HEIGHT = 26
MOST_ROW_HEIGHT = 62
MINOR_ROW_SHARE = 0.65
ROW_PADDING = 3
OVERLAP = 0.01  # Minutes. Less is rounding.
REACH = 2  # Pixels by which the pointer may miss a thin bar.


def entry_key(entry: int, test: bool = False) -> int:
    """One number for what can be selected, since test loads are counted apart from the rest."""
    return 2 * entry + test


class BandArrays:
    def __init__(self, bands: Sequence[Band]) -> None:
        self.row = _column(bands, "row", np.int64)
        self.start, self.end = _column(bands, "start", float), _column(bands, "end", float)
        self.style = _numbered(bands, "style", {name: n for n, name in enumerate(BANDS)})


class ChartArrays:
    def __init__(self, chart: Chart, before: "ChartArrays | None" = None) -> None:
        """An edit seldom changes the bands, so those of the chart `before` are used again."""
        self.chart = chart
        bars = chart.bars
        self.row = _column(bars, "row", np.int64)
        self.start, self.end = _column(bars, "start", float), _column(bars, "end", float)
        self.pinned, self.flagged = _column(bars, "pinned", bool), _column(bars, "flagged", bool)
        self.style = _numbered(bars, "style", {name: n for n, name in enumerate(STYLES)})
        # An item that the chart does not list takes the next number.
        self.item_numbers: dict[str, int] = defaultdict(count(len(chart.items)).__next__)
        self.item_numbers.update({name: n for n, name in enumerate(chart.items)})
        self.item = _numbered(bars, "item", self.item_numbers)
        self.colour = self.item % len(ITEM_PALETTE)
        self.thickness = np.array([LOOKS[name].thickness for name in STYLES])[self.style]
        entries = _column(bars, "entry", np.int64)
        test = self.style == STYLES.index("test")
        self.key = np.where(entries >= 0, 2 * entries + test, -1)
        self.main = (test | (self.style == STYLES.index("run"))) & (entries >= 0)
        self.lane = self._lanes()
        same_bands = before is not None and before.chart.bands == chart.bands
        self.bands: BandArrays = before.bands if before and same_bands else BandArrays(chart.bands)

    def _lanes(self) -> Ints:
        """-1 or 1 for bars that overlap, as in an overrun, so that neither is hidden; else 0."""
        lane = np.zeros(len(self.row), np.int64)
        bars = np.flatnonzero(self.main)
        bars = bars[np.lexsort((self.start[bars], self.row[bars]))]
        # With the rows laid end to end, one running maximum serves them all.
        length = self.chart.end + 1
        start, end = (
            np.clip(at[bars], 0, length) + self.row[bars] * length for at in (self.start, self.end)
        )
        late = np.maximum.accumulate(end)[:-1] > start[1:] + OVERLAP
        early = end[:-1] > start[1:] + OVERLAP
        upper_ends = -np.inf
        for n in np.union1d(np.flatnonzero(early), np.flatnonzero(late) + 1).tolist():
            upper = upper_ends <= start[n] + OVERLAP
            lane[bars[n]] = -1 if upper else 1
            upper_ends = end[n] if upper else upper_ends
        return lane

    def of_keys(self, keys: Collection[int]) -> Flags:
        return np.isin(self.key, list(keys)) if keys else np.zeros(len(self.key), bool)

    def of_items(self, items: Iterable[str]) -> Flags:
        return np.isin(self.item, [self.item_numbers.get(item, -1) for item in items])

    def main_bars(self, keys: Collection[int]) -> list[int]:
        """One bar for each key that the chart has, in the order of the keys' numbers."""
        found = np.flatnonzero(self.of_keys(keys) & self.main)
        return found[np.unique(self.key[found], return_index=True)[1]].tolist()


def _column(rows: Sequence[Any], field: str, kind: type) -> Any:
    return np.fromiter(map(attrgetter(field), rows), kind, len(rows))


def _numbered(rows: Sequence[Any], field: str, numbers: dict[Any, int]) -> Ints:
    return np.fromiter(map(numbers.__getitem__, map(attrgetter(field), rows)), np.int64, len(rows))


class RowLayout:
    """Rows stretch to fill `room`, within limits. Those outside `shown` take no height."""

    def __init__(
        self, chart: Chart, room: float, shown: range | None = None, tallest: int = MOST_ROW_HEIGHT
    ) -> None:
        rows = chart.rows
        self.shown = range(len(rows)) if shown is None else shown
        self.headed = np.zeros(len(rows), bool)
        shares = np.zeros(len(rows))
        for n in self.shown:
            opens = n == self.shown.start or rows[n].group != rows[n - 1].group
            self.headed[n] = rows[n].group is not None and opens
            shares[n] = MINOR_ROW_SHARE if rows[n].minor else 1.0
        headings = self.headed * HEADING_HEIGHT
        fitting = (room - headings.sum()) / max(shares.sum(), 1.0)
        self.heights = np.floor(shares * np.clip(fitting, LEAST_ROW_HEIGHT, tallest))
        self.bottoms = np.cumsum(self.heights + headings)
        self.tops = self.bottoms - self.heights
        self.height = float(self.bottoms[-1]) if rows else 0.0


@dataclass(frozen=True, eq=False)
class Frame:
    """One view of a chart. Row names lie left of `body`, and the axis above it."""

    arrays: ChartArrays
    rows: RowLayout
    body: QRectF
    start: float
    end: float
    scroll: float = 0.0

    @cached_property
    def scale(self) -> float:
        """Pixels for each minute."""
        return max(self.body.width(), 1.0) / (self.end - self.start)

    def x(self, position: Any) -> Any:
        return self.body.left() + (position - self.start) * self.scale

    def position(self, x: float) -> float:
        return self.start + (x - self.body.left()) / self.scale

    def top(self, row: Any) -> Any:
        return self.rows.tops[row] + (self.body.top() - self.scroll)

    def row_rect(self, row: int) -> QRectF:
        """Across the name and the bars."""
        return QRectF(0, self.top(row), self.body.right(), self.rows.heights[row])

    def row_at(self, y: float) -> int:
        row = int(np.searchsorted(self.rows.bottoms, y - self.body.top() + self.scroll, "right"))
        return row if y >= self.body.top() and row < len(self.rows.tops) else -1

    def rows_in_view(self) -> Flags:
        rows = self.rows
        below_top = (rows.bottoms > self.scroll) & (rows.heights > 0)
        return below_top & (rows.tops - HEADING_HEIGHT < self.scroll + self.body.height())

    def bars_in_view(self) -> Ints:
        bars = self.arrays
        in_time = (bars.end >= self.start) & (bars.start <= self.end)
        return np.flatnonzero(in_time & self.rows_in_view()[bars.row])

    def boxes(self, bars: Ints) -> Floats:
        """Left, top, width and height in whole pixels, cut off a little outside the view."""
        arrays = self.arrays
        left, right = self.clipped_x(arrays.start[bars]), self.clipped_x(arrays.end[bars])
        row_height = self.rows.heights[arrays.row[bars]]
        padding = np.where(row_height < LEAST_ROW_HEIGHT, 1, ROW_PADDING)
        height = np.round((row_height - 2 * padding) * arrays.thickness[bars])
        top = self.top(arrays.row[bars]) + (row_height - height) // 2
        lane = arrays.lane[bars]
        height = np.where(lane, height // 2, height)
        top += (lane > 0) * height
        return np.column_stack([left, top, np.maximum(right - left, 1), height])

    def clipped_x(self, positions: Floats) -> Floats:
        return np.round(np.clip(self.x(positions), self.body.left() - 8, self.body.right() + 8))

    def bar_rect(self, bar: int) -> QRectF:
        return QRectF(*self.boxes(np.array([bar]))[0])

    def bar_at(self, point: QPointF) -> int | None:
        """The bar at or just beside a point. Of several, the one in its lane, or the shortest."""
        if not self.body.contains(point):
            return None
        arrays, position = self.arrays, self.position(point.x())
        bars = np.flatnonzero(arrays.row == self.row_at(point.y()))
        start, end = arrays.start[bars], arrays.end[bars]
        miss = np.maximum(np.maximum(start - position, position - end), 0) * self.scale
        if not len(bars) or miss.min() > REACH:
            return None
        side = point.y() - self.row_rect(arrays.row[bars[0]]).center().y()
        return int(bars[np.lexsort((end - start, -side * arrays.lane[bars], miss))[0]])

    def bars_within(self, rect: QRectF) -> Flags:
        arrays, top = self.arrays, self.top(self.arrays.row)
        across = (self.x(arrays.end) >= rect.left()) & (self.x(arrays.start) <= rect.right())
        return across & (top <= rect.bottom()) & (top + self.rows.heights[arrays.row] >= rect.top())
