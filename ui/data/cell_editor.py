"""The box that opens on a cell: plain text, or text with a pick-list."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from ui.data.cell_text import choices
from ui.data.sheet_model import EDIT, SheetModel
from ui.tables.cell_view import Index

Hint = QStyledItemDelegate.EndEditHint


class CellEditor(QStyledItemDelegate):
    """Any text is let through. What is wrong with it is said afterwards, and it is kept."""

    left_by = Signal(Qt.Key)  # The key that ended an edit and should now move the cursor.

    def __init__(self, model: SheetModel, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        declared = self._model.declared(index.row(), index.column())
        offered = choices(self._model.layout, declared) if declared else []
        if not offered:
            return QLineEdit(parent, frame=False)
        box = QComboBox(parent, editable=True, maxVisibleItems=15)
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.addItems(offered)
        # Suggestions are offered, never filled in: "Cola" must not turn into "Cola Zero".
        completer = QCompleter(offered, box)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        box.setCompleter(completer)
        box.view().setMinimumWidth(box.fontMetrics().horizontalAdvance(max(offered, key=len)) + 40)
        box.activated.connect(self._picked)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt asks again whenever the model changes, which must not wipe what is being typed.
        if editor.property("filled"):
            return
        editor.setProperty("filled", True)
        text = index.data(EDIT)
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(text))
        _line(editor).setText(text)
        _line(editor).selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, _line(editor).text())

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        editor.setGeometry(option.rect)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """As in Excel, Enter and the arrows up and down end the edit and move on."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            key = Qt.Key(event.key())
            arrow = key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and isinstance(editor, QLineEdit)
            if arrow or key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                self._finish(editor)
                self.left_by.emit(key)
                return True
        return super().eventFilter(editor, event)

    def _picked(self) -> None:
        self._finish(self.sender())

    def _finish(self, editor: QObject) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, Hint.NoHint)


def _line(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line
