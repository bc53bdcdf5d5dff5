"""Mouse and key events on a table, as a planner makes them."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
PLAIN = Qt.KeyboardModifier.NoModifier
Key = Qt.Key


def open_window(qtbot, widget):
    qtbot.addWidget(widget)
    widget.resize(1300, 560)
    with qtbot.waitActive(widget):
        widget.show()
        widget.activateWindow()
    return widget


def click(widget, point=None, modifier=PLAIN):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, modifier, point or widget.rect().center())
    QApplication.processEvents()


def click_cell(view, row, column, modifier=PLAIN):
    index = view.model().index(row, column)
    view.scrollTo(index)
    click(view.viewport(), view.visualRect(index).center(), modifier)


def click_heading(view, column):
    header = view.horizontalHeader()
    click(header.viewport(), QPoint(header.sectionViewportPosition(column) + 12, 8))


def focused():
    widget = QApplication.activePopupWidget() or QApplication.focusWidget()
    assert widget is not None, "Nothing has the keyboard."
    return widget


def press(key, modifier=PLAIN):
    QTest.keyClick(focused(), key, modifier)
    QApplication.processEvents()


def write(text):
    """A tab or a line break is that key."""
    for letter in text:
        press({"\t": Key.Key_Tab, "\n": Key.Key_Return}.get(letter, letter))


def paste(text):
    QApplication.clipboard().setText(text)
    press(Key.Key_V, CTRL)


def copied():
    press(Key.Key_C, CTRL)
    return QApplication.clipboard().text()


def column_of(view, column):
    model = view.model()
    return [model.index(row, column).data() for row in range(model.rowCount())]


def row_of(view, row):
    model = view.model()
    return [model.index(row, column).data() for column in range(model.columnCount())]
