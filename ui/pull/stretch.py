"""A simulated stretch: the pitches as a Gantt chart, with stock and reorder lines beneath."""

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from solver.chart import Bar
from solver.plant import Plant
from solver.pull.chart import chart_along
from solver.pull.plan import PullPlan
from solver.pull.stretch import Stretch, simulate_stretch
from ui.gantt.requests import Advisor, Spot
from ui.gantt.widget import Gantt
from ui.plots.series import Series
from ui.plots.time_plot import TimePlot
from ui.text import show

MOST_ITEMS_DRAWN = 12
PITCHES_IN_VIEW = 20


class StretchPanel(QWidget):
    item_clicked = Signal(object)  # A name, or None.

    def __init__(self) -> None:
        super().__init__()
        self.stretch = Stretch([], [], np.empty((0, 0)), np.empty((0, 0)))
        self._pitch = self._day = 1.0  # Minutes.
        self._item: str | None = None
        self._shown: tuple[Plant, PullPlan] | None = None
        self.gantt = Gantt(_Tips(self))
        self.gantt.set_empty_text(self.tr("Nothing is made under this policy."))
        self.plot = TimePlot(self.gantt, self.tr("Stock"))
        self.plot.describe = self._describe_stock
        self.gantt.clicked.connect(self._clicked)
        self.gantt.selection_changed.connect(self._selected)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.gantt)
        column.addWidget(self.plot, 1)
        self.gantt.setFixedHeight(self.gantt.minimumSizeHint().height())

    def show_policy(self, plant: Plant, plan: PullPlan) -> None:
        if self._shown and self._shown[0] is plant and self._shown[1] == plan:
            return
        first, self._shown = not self.stretch.made, (plant, plan)
        self.gantt.select([])  # The same pitch may now make another item.
        self.stretch, self._pitch = simulate_stretch(plant, plan), plan.pitch
        self._day = plant.settings.minutes_per_day
        self.gantt.set_chart(chart_along(plant, plan, self.stretch))
        if first and self.stretch.made:
            self.gantt.time.show(0, PITCHES_IN_VIEW * plan.pitch)
        self._plot()

    def highlight(self, item: str | None) -> None:
        if item != self._item:
            self._item = item
            if any(bar.item != item for bar in self.gantt.selected):
                self.gantt.select([])
            self._plot()

    def describe_lot(self, bar: Bar) -> str:
        text = self.tr("{item}\nDay {day}: {units} units\nStock when it starts: {stock}")
        column = [row.item for row in self.stretch.rows].index(bar.item)
        return text.format(
            item=bar.item,
            day=int(bar.entry * self._pitch // self._day) + 1,
            units=show(self.stretch.rows[column].lot_size),
            stock=show(float(self.stretch.opening[bar.entry, column])),
        )

    def _drawn(self) -> list[int]:
        """The chosen item alone, or else the first few."""
        names = [row.item for row in self.stretch.rows]
        if self._item in names:
            return [names.index(self._item)]
        return list(range(min(len(names), MOST_ITEMS_DRAWN)))

    def _plot(self) -> None:
        stretch, drawn, series = self.stretch, self._drawn(), []
        edges = self._pitch * np.arange(len(stretch.made) + 1)
        for column in drawn:
            row = stretch.rows[column]
            stock = np.stack([stretch.opening[:, column], stretch.closing[:, column]], axis=1)
            series += [
                Series(np.repeat(edges, 2)[1:-1], stock.ravel(), row.item, name=self.tr("Stock")),
                Series(
                    edges[[0, -1]],
                    [row.reorder_point] * 2,
                    row.item,
                    "dashed",
                    self.tr("Reorder point"),
                ),
            ]
        self.plot.set_series(series)
        self.gantt.highlight([self._item] if self._item else [])
        if len(drawn) == 1:
            self.plot.set_caption(stretch.rows[drawn[0]].item)
        elif len(drawn) < len(stretch.rows):
            caption = self.tr("The first {count} items. Select any item to see its stock.")
            self.plot.set_caption(caption.format(count=len(drawn)))
        else:
            self.plot.set_caption(self.tr("A simulated stretch. Select an item to see it alone."))

    def _describe_stock(self, position: float, value: float) -> str:
        pitch = int(position // self._pitch) if self.stretch.made else -1
        if not 0 <= pitch < len(self.stretch.made):
            return ""
        stock = self.stretch.opening[pitch]
        column = min(self._drawn(), key=lambda column: abs(stock[column] - value))
        row = self.stretch.rows[column]
        return self.tr("{item}\nStock: {stock}\nReorder point: {point}").format(
            item=row.item, stock=show(float(stock[column])), point=show(row.reorder_point)
        )

    def _clicked(self, spot: Spot) -> None:
        if spot.bar is None:
            self.item_clicked.emit(None)

    def _selected(self) -> None:
        if self.gantt.selected:
            self.item_clicked.emit(self.gantt.selected[0].item)


class _Tips(Advisor):
    def __init__(self, view: StretchPanel) -> None:
        self._view = view

    def tooltip(self, bar: Bar) -> str:
        return self._view.describe_lot(bar)
