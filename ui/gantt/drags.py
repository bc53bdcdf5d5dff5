"""What a drag of the mouse does. Each kind follows the pointer, paints itself and is dropped."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from resources.palette import ITEM_PALETTE
from solver.chart import Bar
from ui.gantt.bars import draw_boxes
from ui.gantt.overlay import paint_feedback, paint_marker
from ui.gantt.requests import Feedback, Move, Resize
from ui.theme import Colours, translucent

if TYPE_CHECKING:
    from ui.gantt.canvas import Canvas


class Drag:
    feedback: Feedback | None = None
    scrolls = True  # At the edge of the view.

    def __init__(self, canvas: "Canvas", press: QPointF) -> None:
        self.canvas = canvas
        self.point = press
        # On the chart, not on the screen: the view may scroll during the drag.
        self.press_position = canvas.frame.position(press.x())
        self.press_y = press.y() + canvas.frame.scroll

    @property
    def position(self) -> float:
        frame = self.canvas.frame
        return min(max(frame.position(self.point.x()), frame.start), frame.end)

    def follow(self, point: QPointF) -> None:
        self.point = point

    def paint(self, painter: QPainter, colours: Colours) -> None:
        """Over the chart."""

    def drop(self) -> None:
        """The button is released. A drag that is cancelled is just forgotten."""


class Pan(Drag):
    scrolls = False

    def follow(self, point: QPointF) -> None:
        canvas = self.canvas
        canvas.time.pan(self.press_position - canvas.frame.position(point.x()))
        canvas.scroller.setValue(round(self.press_y - point.y()))


class RubberBand(Drag):
    def __init__(self, canvas: "Canvas", press: QPointF, adds: bool) -> None:
        super().__init__(canvas, press)
        self.kept = canvas.selection.keys if adds else frozenset()

    def rect(self) -> QRectF:
        frame = self.canvas.frame
        corner = QPointF(frame.x(self.press_position), self.press_y - frame.scroll)
        return QRectF(corner, self.point).normalized()

    def paint(self, painter: QPainter, colours: Colours) -> None:
        painter.setPen(QColor(colours.accent))
        painter.setBrush(translucent(colours.accent, 0.18))
        painter.drawRect(self.rect() & self.canvas.frame.body)

    def drop(self) -> None:
        frame = self.canvas.frame
        inside = frame.arrays.key[frame.bars_within(self.rect()) & frame.arrays.main]
        self.canvas.selection.set(self.kept | set(inside.tolist()))


class Carry(Drag):
    """Moves the selection."""

    def __init__(self, canvas: "Canvas", press: QPointF, held: int, rows: Collection[int]) -> None:
        super().__init__(canvas, press)
        arrays = canvas.frame.arrays
        self.held = held
        self.carried = np.array(arrays.main_bars(canvas.selection.keys))
        self.rows = frozenset(rows)
        bars: tuple[Bar, ...] = tuple(canvas.selection.bars)
        bar = arrays.chart.bars[held]
        self.move = Move(bars, bar, bar.row, self.press_position, bar.start)

    def follow(self, point: QPointF) -> None:
        super().follow(point)
        frame = self.canvas.frame
        rows = frame.arrays.chart.rows
        last = min(frame.body.bottom(), frame.body.top() + frame.rows.height - frame.scroll) - 1
        row = frame.row_at(min(max(point.y(), frame.body.top()), last))
        # A tank or a buffer stands for the row that it belongs to.
        if row > 0 and rows[row].minor and rows[row - 1].key == rows[row].key:
            row -= not rows[row - 1].minor
        start = self.move.held.start + self.position - self.press_position
        self.move = self.move._replace(row=row, position=self.position, start=start)
        self.feedback = self.canvas.advisor.preview_move(self.move)
        if row not in self.rows:
            self.feedback = self.feedback._replace(verdict="refused", marker=None)

    def paint(self, painter: QPainter, colours: Colours) -> None:
        frame, move = self.canvas.frame, self.move
        for row in np.flatnonzero(frame.rows_in_view()).tolist():
            if row not in self.rows:
                painter.fillRect(frame.row_rect(row), translucent(colours.window, 0.8))
        if move.row in self.rows:
            painter.fillRect(frame.row_rect(move.row), translucent(colours.accent, 0.1))
        painter.save()
        painter.setClipRect(frame.body)
        boxes = frame.boxes(self.carried)
        draw_boxes(painter, boxes, QBrush(translucent(colours.background, 0.7)))
        boxes[:, 0] += frame.x(move.start) - frame.x(move.held.start)
        if move.row != move.held.row:
            boxes[:, 1] = frame.row_rect(move.row).center().y() - boxes[:, 3] / 2
        for colour in np.unique(shades := frame.arrays.colour[self.carried]):
            fill = QBrush(translucent(ITEM_PALETTE[colour], 0.7))
            draw_boxes(painter, boxes[shades == colour], fill, QPen(QColor(colours.text), 1))
        painter.restore()
        if self.feedback is not None:
            paint_marker(painter, frame, move.row, self.feedback, colours)
            paint_feedback(painter, frame, self.point, move.row, self.feedback, colours)

    def drop(self) -> None:
        if self.feedback is not None and self.feedback.verdict != "refused":
            self.canvas.move_requested.emit(self.move)


class Stretch(Drag):
    """Moves the end of one bar."""

    def __init__(self, canvas: "Canvas", press: QPointF, held: int) -> None:
        super().__init__(canvas, press)
        self.held = held
        bar = canvas.frame.arrays.chart.bars[held]
        self.resize = Resize(bar, bar.end)

    def follow(self, point: QPointF) -> None:
        super().follow(point)
        bar = self.resize.bar
        end = max(bar.end + self.position - self.press_position, bar.start)
        self.resize = Resize(bar, end, 1 / self.canvas.frame.scale)
        self.feedback = self.canvas.advisor.preview_resize(self.resize)

    def paint(self, painter: QPainter, colours: Colours) -> None:
        if self.feedback is None:
            return
        frame, row = self.canvas.frame, self.resize.bar.row
        rect = frame.bar_rect(self.held)
        painter.fillRect(rect & frame.body, translucent(colours.background, 0.7))
        end = self.resize.end if self.feedback.marker is None else self.feedback.marker
        rect.setRight(frame.x(end))
        painter.setPen(QColor(colours.text))
        painter.setBrush(translucent(ITEM_PALETTE[frame.arrays.colour[self.held]], 0.7))
        painter.drawRect(rect & frame.body)
        paint_marker(painter, frame, row, self.feedback, colours)
        paint_feedback(painter, frame, self.point, row, self.feedback, colours)

    def drop(self) -> None:
        if self.feedback is not None and self.feedback.verdict != "refused":
            self.canvas.resize_requested.emit(self.resize)
