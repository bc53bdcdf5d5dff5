"""A solve as it runs: its phase, the time left, and the best plan closing in on the bound."""

import math
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QProgressBar, QSizePolicy, QVBoxLayout

from solver.report import Unit
from solver.result import Progress, Result
from ui.plots.themed import ThemedPlot
from ui.text import say, show, tooltip
from ui.theme import colours
from ui.widgets.style import dress, label

METER_STEPS = 1000
MARGINS = 40  # Pixels around the text and the plot.


class ConvergencePlot(ThemedPlot):
    def __init__(self) -> None:
        super().__init__()
        self.best: list[tuple[float, float]] = []
        self.bound: list[tuple[float, float]] = []
        self._best_curve = self.plot(stepMode="right")
        self._bound_curve = self.plot(stepMode="right")
        self.getAxis("bottom").setHeight(18)
        self.getAxis("bottom").tickStrings = self._seconds
        self.getPlotItem().setContentsMargins(0, 6, 0, 0)  # Room for the top tick's label.
        self.setMinimumSize(120, 50)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setToolTip(self.tr("Solid: the best plan so far. Dashed: no plan can be below it."))
        self.restyle()

    def restyle(self) -> None:
        super().restyle()
        self._best_curve.setPen(pg.mkPen(colours().accent, width=2))
        self._bound_curve.setPen(pg.mkPen(colours().good, width=2, style=Qt.PenStyle.DashLine))

    def restart(self) -> None:
        self.best, self.bound = [], []
        self.add(0.0, None, None)

    def add(self, seconds: float, best: float | None, bound: float | None) -> None:
        for points, curve, value in (
            (self.best, self._best_curve, best),
            (self.bound, self._bound_curve, bound),
        ):
            if value is not None and not (points and points[-1][1] == value):
                points.append((seconds, value))
            drawn = [*points, (seconds, points[-1][1])] if points else []
            curve.setData([x for x, _ in drawn], [y for _, y in drawn])
        self.setXRange(0, max(seconds, 5.0), padding=0.03)
        if self.best:
            self._frame()

    def _frame(self) -> None:
        """A poor first plan is left off the plot, or it would flatten what follows."""
        best = self.best[-1][1]
        # A plan that is less short, or a repair that changes less, may cost more than the last.
        low = min(value for _, value in self.best + self.bound[-1:])
        reach = max(best - low, abs(best) * 0.1)
        high = min(max(value for _, value in self.best), best + 2 * reach)
        margin = max((high - low) * 0.15, abs(best) * 0.002, 0.01)
        self.setYRange(low - margin, high + margin, padding=0)

    def _seconds(self, values: list[float], *_: Any) -> list[str]:
        return [self.tr("{seconds} s").format(seconds=show(value)) for value in values]


class ProgressPanel(QFrame):
    def __init__(self) -> None:
        super().__init__()
        dress(self, "panel")
        self.unit: Unit = "number"  # Of the objective.
        self.title = label(self.tr("Optimiser"), "strong")
        self.time_left = label(look="muted")
        self.phase = label(self.tr("Its progress is shown here."), "muted")
        self.values = label()
        self.meter = QProgressBar(maximum=METER_STEPS, textVisible=False)
        self.meter.setObjectName("meter")
        self.plot = ConvergencePlot()

        heading, column = QHBoxLayout(), QVBoxLayout()
        heading.addWidget(self.title, 1)
        heading.addWidget(self.time_left)
        column.setSpacing(4)
        column.addLayout(heading)
        column.addWidget(self.meter)
        for line in (self.values, self.phase):
            line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            column.addWidget(line)
        column.addStretch()
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 6, 8, 2)
        row.setSpacing(16)
        row.addLayout(column, 4)
        row.addWidget(self.plot, 3)
        self._show_details(False)

    def begin(self, repair: bool) -> None:
        self.title.setText(self.tr("Repairing") if repair else self.tr("Optimising"))
        self._set_phase(self.tr("Preparing"))
        self.time_left.clear()
        self.meter.setValue(0)
        self.plot.restart()
        self._show_values(0.0, None, None)
        self._show_details(True)

    def advance(self, progress: Progress) -> None:
        minutes, seconds = divmod(math.ceil(progress.seconds_left), 60)
        self.time_left.setText(self.tr("{time} left").format(time=f"{minutes}:{seconds:02}"))
        share = progress.seconds / (progress.seconds + progress.seconds_left)
        self.meter.setValue(round(share * METER_STEPS))
        self._set_phase(say(progress.phase))
        self._show_values(progress.seconds, progress.best, progress.bound)

    def end(self, result: Result | None, summary: str) -> None:
        self.title.setText(self.tr("Last run"))
        self._set_phase(summary)
        self.meter.setValue(METER_STEPS)
        self.time_left.clear()
        self._show_details(result is not None)
        if result is not None:
            seconds = show(round(result.seconds, 1))
            self.time_left.setText(self.tr("{seconds} s").format(seconds=seconds))
            self._show_values(result.seconds, result, result.bound)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_plot()

    def _fit_plot(self) -> None:
        """It gives way in a narrow window, as a number that is cut short would mislead."""
        needed = self.values.sizeHint().width() + self.plot.minimumWidth() + MARGINS
        self.plot.setVisible(not self.values.isHidden() and self.width() >= needed)
        self.plot.setMaximumWidth(self.plot.minimumWidth() + max(self.width() - needed, 0))

    def _set_phase(self, text: str) -> None:
        self.phase.setText(text)
        self.phase.setToolTip(tooltip(text))

    def _show_values(self, seconds: float, best: Result | None, bound: float | None) -> None:
        # A plan that breaks rules can be cheaper than any valid one, which would only mislead.
        value = best.objective if best and best.status != "invalid" else None
        parts = (self.tr("Best {value}"), value), (self.tr("none can be below {value}"), bound)
        shown = [text.format(value=show(n, self.unit)) for text, n in parts if n is not None]
        self.values.setText("; ".join(shown) if value is not None else self.tr("No valid plan yet"))
        self.plot.add(seconds, value, bound)
        self._fit_plot()

    def _show_details(self, shown: bool) -> None:
        self.meter.setVisible(shown)
        self.values.setVisible(shown)
        self._fit_plot()
