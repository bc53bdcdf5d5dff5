"""Turns the mouse and the keys into selections, drags and requests."""

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from ui.gantt.canvas import Canvas
from ui.gantt.drags import Carry, Drag, Pan, RubberBand, Stretch
from ui.gantt.requests import Spot
from ui.gantt.time_window import ZOOM_STEP
from ui.text import say, tooltip

Key = Qt.Key
SHIFT = Qt.KeyboardModifier.ShiftModifier
CONTROL = Qt.KeyboardModifier.ControlModifier
ARROWS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, -1), Key.Key_Down: (0, 1)}
DRAG_FROM = 5  # Pixels, as are the next two.
GRIP = 4
SCROLL_MARGIN = 14


class Gestures(QObject):
    menu_requested = Signal(object, QPoint)
    activated = Signal(object)
    clicked = Signal(object)
    drag_ended = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.canvas = canvas
        self._press: QMouseEvent | None = None
        self._edge_timer = QTimer(self, interval=40)
        self._edge_timer.timeout.connect(self._scroll_at_edge)
        canvas.installEventFilter(self)
        canvas.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind, kinds = event.type(), QEvent.Type
        if isinstance(event, QMouseEvent):
            {
                kinds.MouseButtonPress: self._pressed,
                kinds.MouseButtonRelease: self._released,
                kinds.MouseButtonDblClick: self._double_clicked,
            }.get(kind, self._moved)(event)
        elif isinstance(event, QWheelEvent):
            self._wheel_turned(event)
        elif isinstance(event, QContextMenuEvent):
            self._open_menu(event)
        elif isinstance(event, QHelpEvent) and kind == kinds.ToolTip:
            QToolTip.showText(event.globalPos(), tooltip(self._tip(event.pos())), self.canvas)
        elif isinstance(event, QKeyEvent) and kind == kinds.KeyPress:
            # Keys that mean nothing here go on to the parent.
            event.setAccepted(self._key_pressed(event))
        elif kind == kinds.ShortcutOverride and self.canvas.drag is not None:
            # Esc is for the drag, and no shortcut may change the plan beneath it.
            event.accept()
        else:
            if kind == kinds.WindowDeactivate and self._press is not None:
                self.cancel()
            return False
        return True

    def cancel(self) -> None:
        self._end_drag()
        self.drag_ended.emit()

    def follow_again(self) -> None:
        if (drag := self.canvas.drag) is not None:
            self._follow(drag, drag.point)

    def zoom(self, factor: float) -> None:
        """About the selection, if there is one."""
        around = self._spot(self._current_point()).position if self.canvas.selection.keys else None
        self.canvas.time.zoom(factor, around)

    def _end_drag(self) -> None:
        self._press = self.canvas.drag = None
        self._edge_timer.stop()
        self.canvas.viewport().unsetCursor()
        self.canvas.overlay.update()

    def _spot(self, point: QPointF) -> Spot:
        frame = self.canvas.frame
        bar = frame.bar_at(point)
        position = max(frame.position(point.x()), frame.start)
        bars = frame.arrays.chart.bars
        return Spot(frame.row_at(point.y()), position, None if bar is None else bars[bar])

    def _entry_at(self, point: QPointF) -> int | None:
        """The main bar of the entry under the pointer, which may be on its changeover."""
        arrays, bar = self.canvas.arrays, self.canvas.frame.bar_at(point)
        if bar is None or arrays.main[bar]:
            return bar
        return next(iter(arrays.main_bars([arrays.key[bar]])), None)

    def _grip_at(self, point: QPointF) -> int | None:
        """The bar whose end is under the pointer. Thin bars have no grip, so they can be moved."""
        frame = self.canvas.frame
        bar = frame.bar_at(point - QPointF(GRIP + 1, 0))
        if bar is None or not frame.arrays.main[bar]:
            return None
        rect = frame.bar_rect(bar)
        at_end = rect.width() >= 3 * GRIP and -GRIP <= point.x() - rect.right() <= GRIP / 2
        return (
            bar if at_end and self.canvas.advisor.can_resize(frame.arrays.chart.bars[bar]) else None
        )

    def _pressed(self, event: QMouseEvent) -> None:
        if self.canvas.drag is not None:
            self.cancel()
            return
        self.canvas.setFocus()
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._press = event.clone()

    def _moved(self, event: QMouseEvent) -> None:
        canvas, point = self.canvas, event.position()
        if self._press is None:
            grip = self._grip_at(point) is not None
            shape = Qt.CursorShape.SizeHorCursor if grip else Qt.CursorShape.ArrowCursor
            canvas.viewport().setCursor(shape)
            return
        if canvas.drag is None:
            if (point - self._press.position()).manhattanLength() < DRAG_FROM:
                return
            QToolTip.hideText()
            canvas.drag = self._begin_drag(self._press)
            if canvas.drag.scrolls:
                self._edge_timer.start()
        self._follow(canvas.drag, point)

    def _begin_drag(self, press: QMouseEvent) -> Drag:
        canvas, point, selection = self.canvas, press.position(), self.canvas.selection
        if press.button() == Qt.MouseButton.LeftButton:
            if press.modifiers() & (SHIFT | CONTROL):
                return RubberBand(canvas, point, adds=bool(press.modifiers() & CONTROL))
            if (bar := self._grip_at(point)) is not None:
                selection.set([canvas.arrays.key[bar]])
                return Stretch(canvas, point, bar)
            if (bar := self._entry_at(point)) is not None:
                self._include(bar)
                if (rows := canvas.advisor.rows_for(selection.bars)) is not None:
                    return Carry(canvas, point, bar, rows)
        return Pan(canvas, point)

    def _include(self, bar: int) -> None:
        """Select a bar, keeping the selection if the bar is part of it."""
        key, selection = int(self.canvas.arrays.key[bar]), self.canvas.selection
        selection.set(selection.keys if key in selection.keys else [key], key)

    def _follow(self, drag: Drag, point: QPointF) -> None:
        drag.follow(point)
        shapes = {Stretch: Qt.CursorShape.SizeHorCursor, RubberBand: Qt.CursorShape.CrossCursor}
        shape = shapes.get(type(drag), Qt.CursorShape.ClosedHandCursor)
        if drag.feedback is not None and drag.feedback.verdict == "refused":
            shape = Qt.CursorShape.ForbiddenCursor
        self.canvas.viewport().setCursor(shape)
        self.canvas.overlay.update()

    def _scroll_at_edge(self) -> None:
        canvas, drag = self.canvas, self.canvas.drag
        if drag is None:
            return
        inner = canvas.frame.body.adjusted(SCROLL_MARGIN, 0, -SCROLL_MARGIN, -GRIP)
        across = (drag.point.x() > inner.right()) - (drag.point.x() < inner.left())
        down = (drag.point.y() > inner.bottom()) - (drag.point.y() < inner.top())
        if across or down:
            canvas.time.pan(across * canvas.time.length / 50)
            canvas.scroller.setValue(canvas.scroller.value() + 10 * down)
            self._follow(drag, drag.point)

    def _released(self, event: QMouseEvent) -> None:
        press, drag = self._press, self.canvas.drag
        if press is None or event.button() != press.button():
            return
        self._end_drag()
        if drag is not None:
            drag.drop()
        elif event.button() == Qt.MouseButton.LeftButton:
            self._clicked(press)
            self.clicked.emit(self._spot(press.position()))
        self.drag_ended.emit()

    def _clicked(self, press: QMouseEvent) -> None:
        selection, bar = self.canvas.selection, self._entry_at(press.position())
        if bar is None:
            if not press.modifiers() & (SHIFT | CONTROL):
                selection.set([])
            return
        key = int(self.canvas.arrays.key[bar])
        if press.modifiers() & CONTROL:
            selection.set(selection.keys ^ {key}, key)
        elif press.modifiers() & SHIFT:
            selection.extend_to(bar)
        else:
            selection.set([key])

    def _double_clicked(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or event.modifiers() & (SHIFT | CONTROL):
            self._pressed(event)
            return
        spot = self._spot(event.position())
        if event.position().y() >= self.canvas.frame.body.top():
            self._clicked(event)
            self.activated.emit(spot)
        elif self.canvas.time.zoomed:
            self.canvas.time.fit()
        else:
            for span in self.canvas.arrays.chart.spans:
                if span.start <= spot.position < span.end:
                    self.canvas.time.show(span.start, span.end)

    def _wheel_turned(self, event: QWheelEvent) -> None:
        canvas, frame, delta = self.canvas, self.canvas.frame, event.angleDelta()
        plain = not event.modifiers() & (SHIFT | CONTROL) and abs(delta.y()) >= abs(delta.x())
        if plain and canvas.scroller.maximum() and event.position().y() >= frame.body.top():
            canvas.scroller.setValue(canvas.scroller.value() - delta.y() // 2)
        else:
            canvas.time.turn_wheel(event, max(frame.position(event.position().x()), frame.start))
        if canvas.drag is not None:
            self._follow(canvas.drag, event.position())

    def _open_menu(self, event: QContextMenuEvent) -> None:
        canvas, point = self.canvas, QPointF(event.pos())
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            point = self._current_point()
        elif (bar := self._entry_at(point)) is not None:
            self._include(bar)
        else:
            canvas.selection.set([])
        self.menu_requested.emit(self._spot(point), canvas.viewport().mapToGlobal(point.toPoint()))

    def _current_point(self) -> QPointF:
        bar = self.canvas.selection.current_bar
        if bar is None:
            return self.canvas.frame.body.topLeft() + QPointF(2, 2)
        self._reveal(bar)
        return (self.canvas.frame.bar_rect(bar) & self.canvas.frame.body).center()

    def _reveal(self, bar: int) -> None:
        arrays = self.canvas.arrays
        self.canvas.time.reveal(arrays.start[bar], arrays.end[bar])
        self.canvas.reveal_row(arrays.row[bar])

    def _tip(self, point: QPoint) -> str:
        canvas, spot = self.canvas, self._spot(QPointF(point))
        chart = canvas.arrays.chart
        if canvas.drag is not None or spot.row < 0:
            return ""
        if point.x() < canvas.gutter:
            return say(chart.rows[spot.row].label)
        if spot.bar is not None:
            return canvas.advisor.tooltip(spot.bar)
        bands = (band for band in chart.bands if band.label and band.row in (-1, spot.row))
        return "\n".join(band.label for band in bands if band.start <= spot.position < band.end)

    def _key_pressed(self, event: QKeyEvent) -> bool:
        canvas, key, time = self.canvas, event.key(), self.canvas.time
        selection, scroller = canvas.selection, canvas.scroller
        if canvas.drag is not None:
            if key == Key.Key_Escape:
                self.cancel()
        elif key == Key.Key_Escape and selection.keys:
            selection.set([])
        elif event.matches(QKeySequence.StandardKey.SelectAll):
            selection.select_all()
        elif key in ARROWS and not event.modifiers() & (CONTROL | Qt.KeyboardModifier.AltModifier):
            bar = selection.neighbour(*ARROWS[Key(key)], time.start)
            if bar is not None:
                entry = int(canvas.arrays.key[bar])
                kept = selection.keys if event.modifiers() & SHIFT else frozenset()
                selection.set(kept | {entry}, entry)
                self._reveal(bar)
        elif key in (Key.Key_Plus, Key.Key_Equal, Key.Key_Minus):
            self.zoom(ZOOM_STEP ** (-1 if key == Key.Key_Minus else 1))
        elif key == Key.Key_0:
            time.fit()
        elif key in (Key.Key_Home, Key.Key_End):
            time.pan(time.limit if key == Key.Key_End else -time.limit)
        elif key in (Key.Key_PageUp, Key.Key_PageDown):
            pages = 1 if key == Key.Key_PageDown else -1
            if event.modifiers() & SHIFT or not scroller.maximum():
                time.pan(pages * time.length * 0.8)
            else:
                scroller.setValue(scroller.value() + pages * scroller.pageStep())
        elif key in (Key.Key_Return, Key.Key_Enter) and selection.keys:
            self.activated.emit(self._spot(self._current_point()))
        else:
            return False
        return True
