"""Real mouse and key events for a Gantt chart."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier
CONTROL = Qt.KeyboardModifier.ControlModifier


def centre(gantt, bar):
    return gantt.point_at(bar.row, (bar.start + bar.end) / 2)


def click(gantt, bar, modifier=PLAIN):
    QTest.mouseClick(gantt.canvas.viewport(), LEFT, modifier, centre(gantt, bar))


def drag(gantt, start, end, release=True, modifier=PLAIN):
    viewport = gantt.canvas.viewport()
    QTest.mousePress(viewport, LEFT, modifier, start)
    QTest.mouseMove(viewport, (start + end) / 2)
    QTest.mouseMove(viewport, end)
    if release:
        let_go(gantt, end)


def let_go(gantt, point):
    QTest.mouseRelease(gantt.canvas.viewport(), LEFT, PLAIN, point)


def press(gantt, key, modifier=PLAIN):
    QTest.keyClick(gantt.canvas, key, modifier)


def right_click(gantt, point):
    """The system, not Qt's test module, makes a menu event out of a right click."""
    viewport = gantt.canvas.viewport()
    reason = QContextMenuEvent.Reason.Mouse
    QApplication.sendEvent(viewport, QContextMenuEvent(reason, point, viewport.mapToGlobal(point)))


def turn_wheel(view, point, notches, modifier=PLAIN):
    event = QWheelEvent(
        QPointF(point),
        QPointF(view.mapToGlobal(point)),
        QPoint(),
        QPoint(0, 120 * notches),
        Qt.MouseButton.NoButton,
        modifier,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(view.viewport(), event)


def bar_of(gantt, entry, style="run"):
    return next(bar for bar in gantt.chart.bars if (bar.entry, bar.style) == (entry, style))


def choose(text):
    """Click an entry of the open context menu."""
    menu = QApplication.activePopupWidget()
    action = next(each for each in menu.actions() if each.text().replace("&", "") == text)
    QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())


def enter(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)
