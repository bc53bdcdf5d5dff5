"""The Gantt's drawing surface: what is shown, and where."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QResizeEvent
from PySide6.QtWidgets import QGraphicsItem, QScrollBar

from solver.chart import Bar, Chart
from ui.gantt.axis import axis_height
from ui.gantt.bars import Emphasis
from ui.gantt.layout import HEADING_HEIGHT, LEAST_ROW_HEIGHT, ChartArrays, Frame, RowLayout
from ui.gantt.lettering import lettering
from ui.gantt.overlay import paint_route
from ui.gantt.picture import gutter_width, paint_frame
from ui.gantt.requests import Advisor
from ui.gantt.selection import Selection
from ui.gantt.time_window import TimeWindow
from ui.theme import colours

if TYPE_CHECKING:
    from ui.gantt.drags import Drag

NO_CHART = Chart(rows=(), bars=(), end=1.0)


class Layer(pg.GraphicsWidget):
    """Covers the view, and paints in its pixels."""

    def __init__(self, paint: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._paint = paint

    def paint(self, painter: QPainter, *_: object) -> None:
        self._paint(painter)


class Canvas(pg.GraphicsView):
    move_requested = Signal(object)
    resize_requested = Signal(object)

    def __init__(self, advisor: Advisor) -> None:
        # The base class resizes itself, before there is anything to lay out.
        self._layers: tuple[Layer, ...] = ()
        super().__init__(background=None)
        self.advisor = advisor
        self.arrays = ChartArrays(NO_CHART)
        self.rows = RowLayout(NO_CHART, 0)
        self.gutter = gutter_width(NO_CHART)
        self.time = TimeWindow(self)
        self.scroller = QScrollBar(Qt.Orientation.Vertical)
        self.scroller.setSingleStep(LEAST_ROW_HEIGHT)
        self.selection = Selection(self.arrays, self)
        self.highlighted_items: frozenset[str] = frozenset()
        self.highlighted_keys: frozenset[int] = frozenset()
        self.marked_keys: frozenset[int] = frozenset()
        self.route: Sequence[tuple[Bar, Bar]] = ()
        self.drag: Drag | None = None
        self.empty_text = ""
        # A drag repaints only the upper layer; the chart beneath it is kept as a picture.
        self._layers = picture, self.overlay = Layer(self._paint_chart), Layer(self._paint_overlay)
        picture.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        for layer in self._layers:
            self.addItem(layer)
        self.time.changed.connect(self.redraw)
        self.scroller.valueChanged.connect(self.redraw)
        self.selection.changed.connect(self.redraw)
        self.setMinimumHeight(90)

    @property
    def frame(self) -> Frame:
        top = axis_height(self.arrays.chart)
        body = QRectF(self.gutter, top, self.width() - self.gutter, self.height() - top)
        time = self.time
        return Frame(self.arrays, self.rows, body, time.start, time.end, self.scroller.value())

    def set_chart(self, chart: Chart) -> None:
        self.arrays = ChartArrays(chart, self.arrays)
        self.gutter = gutter_width(chart)
        self.route = ()
        self._lay_out_rows()
        self.time.set_limit(chart.end)
        self.selection.set_arrays(self.arrays)

    def redraw(self) -> None:
        self._layers[0].update()

    def reveal_row(self, row: int) -> None:
        top = self.rows.tops[row] - HEADING_HEIGHT * self.rows.headed[row]
        least = self.rows.bottoms[row] - self.frame.body.height()
        self.scroller.setValue(round(min(max(self.scroller.value(), least), top)))

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        for layer in self._layers:
            layer.setGeometry(QRectF(self.rect()))
        if self._layers:
            self._lay_out_rows()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if self._layers and event.type() == QEvent.Type.PaletteChange:
            self.redraw()

    def _lay_out_rows(self) -> None:
        room = self.frame.body.height()
        self.rows = RowLayout(self.arrays.chart, room)
        self.scroller.setRange(0, max(round(self.rows.height - room), 0))
        self.scroller.setPageStep(round(room))

    def _paint_chart(self, painter: QPainter) -> None:
        arrays, scheme = self.arrays, colours()
        if arrays.chart.rows:
            paint_frame(painter, self.frame, self._emphasis(), scheme)
        else:
            painter.fillRect(self.rect(), QColor(scheme.background))
        if not arrays.chart.bars:
            painter.setPen(QColor(scheme.muted))
            painter.setFont(lettering(14).font)
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(self.rect(), flags, self.empty_text)

    def _emphasis(self) -> Emphasis:
        arrays = self.arrays
        selected = arrays.of_keys(self.selection.keys)
        faded = np.zeros(len(selected), bool)
        if self.highlighted_items or self.highlighted_keys:
            lit = arrays.of_items(self.highlighted_items) | arrays.of_keys(self.highlighted_keys)
            faded = ~(lit | selected)
        return Emphasis(selected, faded, arrays.of_keys(self.marked_keys))

    def _paint_overlay(self, painter: QPainter) -> None:
        frame = self.frame
        painter.setClipRect(frame.body.adjusted(-self.gutter, 0, 0, 0))
        if self.route:
            paint_route(painter, frame, self.route, colours())
        if self.drag is not None:
            self.drag.paint(painter, colours())
