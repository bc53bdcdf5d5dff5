"""A plot beneath the Gantt chart, which shares its time axis, zoom and pan."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QToolTip, QWidget

from ui.gantt.axis import CENTRED, LEFT
from ui.gantt.gestures import DRAG_FROM
from ui.gantt.lettering import lettering
from ui.gantt.widget import Gantt
from ui.plots.series import Series, curves, paint_key, value_range
from ui.plots.themed import ThemedPlot
from ui.text import tooltip
from ui.theme import colours, item_colours

TITLE_HEIGHT = 22


class Label(NamedTuple):
    """Written above `value`, between `start` and `end`: all of it, its first word, or none."""

    start: float
    end: float
    value: float
    text: str


class TimePlot(ThemedPlot):
    clicked = Signal(float, float)  # Position and value.

    def __init__(self, gantt: Gantt, title: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.gantt = gantt
        self.caption = ""
        self.series: Sequence[Series] = ()
        self.labels: Sequence[Label] = ()
        self.describe: Callable[[float, float], str] = lambda position, value: ""
        self._curves: list[pg.PlotCurveItem] = []
        self._press: tuple[QPointF, float] | None = None
        self._panned = False
        self._shades: dict[str, str] = {}
        self.set_title(title)
        self.setMinimumHeight(64)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # The background moves with the axis.
        self.hideAxis("bottom")
        self.getAxis("left").setStyle(maxTickLevel=0, hideOverlappingLabels=False)
        self.getViewBox().disableAutoRange()
        gantt.time.changed.connect(self._follow_gantt)
        self._follow_gantt()

    def set_series(self, series: Sequence[Series], labels: Sequence[Label] = ()) -> None:
        self.series, self.labels = series, labels
        self._plot()

    def set_title(self, title: str) -> None:
        self.title = title
        self.setAccessibleName(title)

    def set_caption(self, caption: str) -> None:
        self.caption = caption
        self._repaint()

    def restyle(self) -> None:
        super().restyle()
        self._plot()

    def _plot(self) -> None:
        self._shades = item_colours(self.gantt.chart.items)
        wanted = curves(self.series, self._shades, colours())
        # Curves are used again, as adding one to the scene costs more than filling it.
        while len(self._curves) < len(wanted):
            self._curves.append(pg.PlotCurveItem())
            self._curves[-1].setZValue(len(self._curves))
            self.getViewBox().addItem(self._curves[-1], ignoreBounds=True)
        for n, curve in enumerate(self._curves):
            curve.setVisible(n < len(wanted))
            if n < len(wanted):
                curve.setData(**wanted[n])
        low, high = value_range(self.series)
        headroom = (0.3 if self.labels else 0.08) * (high - low)
        self.setYRange(low - 0.04 * (high - low), high + headroom, padding=0)
        self._repaint()

    def _follow_gantt(self) -> None:
        canvas, time = self.gantt.canvas, self.gantt.time
        if self.getAxis("left").fixedWidth != canvas.gutter:
            self.getAxis("left").setWidth(canvas.gutter)
            right = canvas.scroller.sizeHint().width()
            self.getPlotItem().layout.setContentsMargins(0, TITLE_HEIGHT, right, 7)
        self.setXRange(time.start, time.end, padding=0)
        self._repaint()

    def _repaint(self) -> None:
        # Left until the paint, the view's own preparation would ask for a second one.
        self.getViewBox().prepareForPaint()
        self.scene().update()

    def place(self, point: QPointF) -> tuple[float, float]:
        """The position and the value at a point of the widget."""
        place = self.getViewBox().mapSceneToView(point)
        return place.x(), place.y()

    def point_at(self, position: float, value: float) -> QPointF:
        return self.getViewBox().mapViewToScene(QPointF(position, value))

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        super().drawBackground(painter, rect)
        scheme, frame, body = colours(), self.gantt.canvas.frame, self.getViewBox().geometry()
        for span in self.gantt.chart.spans:
            if frame.start < span.end <= frame.end:
                line = QRectF(round(frame.x(span.end)), body.top(), 1, body.height())
                painter.fillRect(line, QColor(scheme.grid))
        zero = round(self.point_at(0, 0).y())
        painter.fillRect(QRectF(body.left(), zero, body.width(), 1), QColor(scheme.border))

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        scheme, frame, small = colours(), self.gantt.canvas.frame, lettering(11)
        painter.setFont(small.font)
        painter.setPen(QColor(scheme.text))
        for label in self.labels:
            left = max(frame.x(label.start), frame.body.left())
            room = min(frame.x(label.end), frame.body.right()) - left
            text = label.text
            if room < small.width(text) + 2:
                text = text.partition(" ")[0]
            if room >= small.width(text) + 2:
                top = self.point_at(0, label.value).y() - 14
                painter.drawText(QRectF(left, top, room, 14), CENTRED, text)

        strip = QRectF(8, 2, self.width() - 16, TITLE_HEIGHT - 4)
        bold = lettering(12, True)
        painter.setFont(bold.font)
        painter.drawText(strip, LEFT, self.title)
        strip.setLeft(max(frame.body.left(), strip.left() + bold.width(self.title) + 12))
        painter.setFont(small.font)
        caption = small.fitted(self.caption, strip.width() / 2)
        painter.drawText(strip, LEFT, caption)
        strip.setLeft(strip.left() + small.width(caption) + 16)
        paint_key(painter, strip, self.series, self._shades, scheme)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            inside = self.getViewBox().geometry().contains(event.pos())
            text = self.describe(*self.place(QPointF(event.pos()))) if inside else ""
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().viewportEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        time = self.gantt.time
        time.turn_wheel(event, max(self.place(event.position())[0], time.start))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._press = event.position(), self.gantt.canvas.frame.position(event.position().x())
        self._panned = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._press is not None:
            point, position = self._press
            self._panned |= (event.position() - point).manhattanLength() >= DRAG_FROM
            if self._panned:
                self.gantt.time.pan(
                    position - self.gantt.canvas.frame.position(event.position().x())
                )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._press is not None and not self._panned:
            self.clicked.emit(*self.place(event.position()))
        self._press = None
