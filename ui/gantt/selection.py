"""Which entries are selected, and how the arrow keys move among them."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QObject, Signal

from solver.chart import Bar
from ui.gantt.layout import ChartArrays


class Selection(QObject):
    changed = Signal()

    def __init__(self, arrays: ChartArrays, parent: QObject) -> None:
        super().__init__(parent)
        self.arrays = arrays
        self.keys: frozenset[int] = frozenset()
        self.current = -1  # The key that the keyboard moves on from.

    @property
    def bars(self) -> list[Bar]:
        return [self.arrays.chart.bars[bar] for bar in self.arrays.main_bars(self.keys)]

    @property
    def current_bar(self) -> int | None:
        return next(iter(self.arrays.main_bars([self.current])), None)

    def set_arrays(self, arrays: ChartArrays) -> None:
        self.arrays = arrays
        self.set(self.keys)

    def set(self, keys: Iterable[int], current: int | None = None) -> None:
        """Keys that the chart lacks are dropped."""
        known = frozenset(self.arrays.key[self.arrays.main_bars(list(keys))].tolist())
        current = self.current if current is None else current
        self.current = current if current in known else min(known, default=-1)
        if known != self.keys:
            self.keys = known
            self.changed.emit()

    def select_all(self) -> None:
        self.set(self.arrays.key[self.arrays.main].tolist())

    def extend_to(self, bar: int) -> None:
        """Add a bar and, if it shares the current one's row, all that lie between them."""
        arrays, anchor = self.arrays, self.current_bar
        keys = {int(arrays.key[bar])}
        if anchor is not None and arrays.row[anchor] == arrays.row[bar]:
            first, last = sorted(arrays.start[[anchor, bar]])
            between = (arrays.start >= first) & (arrays.start <= last) & arrays.main
            keys.update(arrays.key[between & (arrays.row == arrays.row[bar])].tolist())
        self.set(self.keys | keys, int(arrays.key[bar]))

    def neighbour(self, across: int, down: int, view_start: float) -> int | None:
        """The next bar along the row, or the nearest in time in the next row that has any."""
        arrays, current = self.arrays, self.current_bar
        bars = np.flatnonzero(arrays.main)
        if current is None:
            order = np.lexsort(
                (arrays.start[bars], arrays.row[bars], arrays.end[bars] < view_start)
            )
            return int(bars[order[0]]) if len(bars) else None
        if across:
            bars = bars[arrays.row[bars] == arrays.row[current]]
            bars = bars[np.argsort(arrays.start[bars], kind="stable")][::across].tolist()
            later = bars[bars.index(current) :]
            return next((bar for bar in later if arrays.key[bar] != self.current), None)
        rows_away = (arrays.row[bars] - arrays.row[current]) * down
        bars, rows_away = bars[rows_away > 0], rows_away[rows_away > 0]
        middle = (arrays.start[current] + arrays.end[current]) / 2
        apart = np.maximum(arrays.start[bars] - middle, middle - arrays.end[bars])
        return int(bars[np.lexsort((apart, rows_away))[0]]) if len(bars) else None
