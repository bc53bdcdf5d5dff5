"""A pyqtgraph plot in the theme's colours and the locale's numbers."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QWidget

from ui.gantt.lettering import lettering
from ui.text import show
from ui.theme import colours


class NumberAxis(pg.AxisItem):
    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickFont=lettering(11).font, maxTickLevel=1, tickLength=3)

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
