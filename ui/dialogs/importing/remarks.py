"""The list of an import's errors and warnings."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from solver.messages import Message
from ui.text import say, tooltip
from ui.theme import colours

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
PAGE = 200


class Remarks(QAbstractListModel):
    """Rows come a page at a time: a wrong file may have an error on each of 100,000."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.messages: list[Message] = []
        self._errors = self._shown = 0

    def show(self, errors: Sequence[Message], warnings: Sequence[Message] = ()) -> None:
        self.beginResetModel()
        self.messages, self._errors = [*errors, *warnings], len(errors)
        self._shown = min(len(self.messages), PAGE)
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._shown

    def canFetchMore(self, parent: Index) -> bool:
        return self._shown < len(self.messages)

    def fetchMore(self, parent: Index) -> None:
        shown = min(len(self.messages), self._shown + PAGE)
        self.beginInsertRows(ROOT, self._shown, shown - 1)
        self._shown = shown
        self.endInsertRows()

    def text(self, row: int) -> str:
        template = self.tr("Error – {text}") if row < self._errors else self.tr("Warning – {text}")
        return template.format(text=say(self.messages[row]))

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.text(index.row())
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(self.text(index.row()))
        if role == Qt.ItemDataRole.ForegroundRole:
            return QColor(colours().danger if index.row() < self._errors else colours().warning)
        return None
