"""A pyqtgraph plot in the theme's colours and the locale's numbers."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QWidget

from ui.gantt.axis import round_step
from ui.gantt.lettering import lettering
from ui.text import show
from ui.theme import colours

LABELS_APART = 13  # Pixels, at least.
MOST_LABELS = 6


class NumberAxis(pg.AxisItem):
    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickFont=lettering(11).font, maxTickLevel=1, tickLength=3)

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        """On a low plot, pyqtgraph would write the labels over each other."""
        if self.orientation != "left" or high <= low:
            return list(super().tickSpacing(low, high, size))
        apart = max(LABELS_APART, size / MOST_LABELS)
        return [(round_step((high - low) * apart / max(size, apart)), 0.0)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [show(round(float(value), 9) + 0.0, "number") for value in values]


class ThemedPlot(pg.PlotWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        self._styled = False
        super().__init__(parent, axisItems={side: NumberAxis(side) for side in ("left", "bottom")})
        self.setMenuEnabled(False)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        ThemedPlot.restyle(self)
        self._styled = True

    def restyle(self) -> None:
        """Runs again when the theme changes. Extend it to recolour what is plotted."""
        scheme = colours()
        self.setBackground(scheme.background)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(scheme.border)
            self.getAxis(side).setTextPen(scheme.muted)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._styled:
            self.restyle()
