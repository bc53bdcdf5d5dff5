"""Each buffer's occupancy against its slots, a lane for each, beneath the Gantt."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QPainter

from solver.arrays import Floats
from ui.flow.view import FlowView
from ui.gantt.lettering import lettering
from ui.gantt.widget import Gantt
from ui.plots.series import Series
from ui.plots.time_plot import TimePlot
from ui.text import number
from ui.theme import colours, translucent

FULL = 0.72  # The share of its lane that a full buffer takes.


class Lane(NamedTuple):
    stage: int
    base: int
    edges: Floats  # `waiting[i]` jobs from `edges[i]` to `edges[i + 1]`.
    waiting: Floats
    levels: Floats


class BufferPlot(TimePlot):
    def __init__(self, gantt: Gantt) -> None:
        self.lanes: list[Lane] = []
        super().__init__(gantt, "")
        self.set_title(self.tr("Buffers"))
        self.set_caption(self.tr("Jobs waiting after each stage"))
        self.describe = self._describe
        self._view: FlowView | None = None

    def show_plan(self, view: FlowView) -> None:
        self._view, self.lanes = view, []
        buffered = {row.key for row in view.chart.rows if row.minor}
        stages = [n for n, stage in enumerate(view.plant.stages) if stage.name in buffered]
        series, ticks = [], []
        for base, index in enumerate(reversed(stages)):
            stage = view.plant.stages[index]
            moments, waiting = np.array(view.judged.occupancy[index], float).T
            edges = np.append(view.clock.working.position(moments), view.chart.end)
            scale = FULL / max(waiting.max(), stage.buffer_slots or 1)
            self.lanes.append(Lane(index, base, edges, waiting, base + waiting * scale))
            series.append(Series(edges, self.lanes[-1].levels, "", "step", self.tr("Waiting")))
            if stage.buffer_slots is None:
                size = self.tr("peak {count}").format(count=number(waiting.max()))
            else:
                size = self.tr("max {count}").format(count=number(stage.buffer_slots))
                limit = [base + stage.buffer_slots * scale] * 2
                series.append(
                    Series(edges[[0, -1]], limit, "", "dashed", self.tr("Slots"), "muted")
                )
            font = lettering(12)
            name = font.fitted(stage.name, self.gantt.canvas.gutter - font.width(size) - 22)
            ticks.append((base + FULL / 2, f"{name}, {size}"))
        self.getAxis("left").setTicks([ticks])
        self.getAxis("left").setGrid(False)
        self.set_series(series)
        self.setMinimumHeight(34 + 14 * min(len(stages), 12))
        self.setVisible(bool(stages))

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        super().drawBackground(painter, rect)
        frame, fill = self.gantt.canvas.frame, translucent(colours().accent, 0.3)
        for lane in self.lanes:
            edges = np.clip(lane.edges, frame.start, frame.end)
            bottom = self.point_at(0, lane.base).y()
            unit = bottom - self.point_at(0, lane.base + 1).y()
            for n in np.flatnonzero((lane.waiting > 0) & (np.diff(edges) > 0)).tolist():
                left, height = frame.x(edges[n]), (lane.levels[n] - lane.base) * unit
                area = QRectF(left, bottom - height, frame.x(edges[n + 1]) - left, height)
                painter.fillRect(area, fill)

    def _describe(self, position: float, value: float) -> str:
        if self._view is None or not self.lanes:
            return ""
        lane = min(self.lanes, key=lambda lane: abs(lane.base + FULL / 2 - value))
        stage = self._view.plant.stages[lane.stage]
        waiting = lane.waiting[np.searchsorted(lane.edges[1:-1], position, "right")]
        slots = self.tr("no limit") if stage.buffer_slots is None else number(stage.buffer_slots)
        text = self.tr("Buffer after {stage}\n{time}\nWaiting: {waiting}\nSlots: {slots}")
        time = self._view.when(self._view.moment(position))
        return text.format(stage=stage.name, time=time, waiting=number(waiting), slots=slots)
