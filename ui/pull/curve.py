"""The cost of stock against the pitch, worked out in the background for each plant."""

from functools import partial
from typing import TYPE_CHECKING

import pyqtgraph as pg
from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from solver.plant import Plant
from solver.pull.edits import set_stock
from solver.pull.evaluation import PullEvaluation
from ui.gantt.lettering import lettering
from ui.plots.themed import ThemedPlot
from ui.tasks import Tasks
from ui.text import tooltip
from ui.theme import colours

if TYPE_CHECKING:
    from collections.abc import Iterator

    from solver.pull.search.curve import CurvePoint


class PitchCurve(ThemedPlot):
    def __init__(self) -> None:
        super().__init__()
        self.points: list[CurvePoint] = []
        self.tasks = Tasks(self)
        self._plant: Plant | None = None
        self._source: Iterator[CurvePoint] | None = None
        self._policy: tuple[float, float] | None = None
        self._legend = self.addLegend(offset=(4, 0), colCount=3, labelTextSize="8pt")
        self._legend.setParentItem(self.getPlotItem())
        self._legend.anchor((1, 0), (1, 0), (-4, -8))
        self._legend.setEnabled(False)
        self._full = self.plot(name=self.tr("Full pitches"))
        self._part_filled = self.plot(name=self.tr("Part-filled"))
        self._marker = self.plot(name=self.tr("This policy"), pen=None, symbol="d", symbolSize=12)
        self.getPlotItem().layout.setContentsMargins(4, 24, 12, 2)
        self.setAccessibleName(self.tr("Cost of maximum stock against the pitch"))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setToolTip(
            tooltip(
                self.tr(
                    "The cost of maximum stock that each pitch needs for the wanted service, "
                    "estimated from short simulations. Full pitches: every lot as large as "
                    "fits. Part-filled: lots sized for the least stock."
                )
            )
        )
        self.restyle()
        self._draw()

    def show_policy(self, plant: Plant, evaluation: PullEvaluation) -> None:
        self._policy = evaluation.plan.pitch, evaluation.objective
        # Today's stock has no bearing on the curve.
        plant = set_stock(plant, dict.fromkeys((item.name for item in plant.items), 0.0))
        if plant != self._plant:
            self._plant, self._source, self.points = plant, _curve(plant), []
            self._ask()
        self._draw()

    def restyle(self) -> None:
        super().restyle()
        scheme = colours()
        self._full.setPen(pg.mkPen(scheme.muted, width=2, style=Qt.PenStyle.DashLine))
        self._part_filled.setPen(pg.mkPen(scheme.accent, width=2))
        self._marker.setSymbolBrush(scheme.text)
        self._marker.setSymbolPen(scheme.background)
        for _, label in self._legend.items:
            label.setText(label.text, color=scheme.muted)
        for side, title in (("left", self.tr("Cost of stock")), ("bottom", self.tr("Pitch (min)"))):
            self.getAxis(side).setLabel(title, color=scheme.muted)
            self.getAxis(side).label.setFont(lettering(11).font)

    def _ask(self) -> None:
        """A point at a time, so that the work ends soon after its plant or its board has gone."""
        if self._source is not None and not self.tasks.busy:
            self.tasks.run(partial(next, self._source, None), partial(self._take, self._source))

    def _take(self, source: object, point: "CurvePoint | None") -> None:
        if source is self._source and point is None:
            self._source = None
        elif source is self._source and point is not None:
            self.points.append(point)
        self._draw()
        self._ask()

    def _draw(self) -> None:
        points = sorted(self.points)
        pitches = [point.pitch for point in points]
        self._full.setData(pitches, [point.full for point in points], antialias=True)
        self._part_filled.setData(pitches, [point.part_filled for point in points], antialias=True)
        if self._policy is not None:
            self._marker.setData([self._policy[0]], [self._policy[1]])
        self.getPlotItem().setVisible(len(points) > 1)
        self.viewport().update()

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        if len(self.points) < 2:
            waiting = self._source is not None or self._plant is None
            text = self.tr("Working out the curve…") if waiting else self.tr("No curve to show.")
            painter.setPen(QColor(colours().muted))
            painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)


def _curve(plant: Plant) -> "Iterator[CurvePoint]":
    from solver.pull.search.curve import pitch_curve  # Loads the compiler, off the window's thread.

    yield from pitch_curve(plant)
