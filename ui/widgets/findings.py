"""Findings as the lines of a list, each with the sign of its severity."""

from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, Qt

from solver.messages import Finding
from ui.text import say, tooltip
from ui.widgets.icons import icon

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
TONES = {"broken": "danger", "short": "warning", "warning": "muted"}  # The gravest first.


class FindingsModel(QAbstractListModel):
    """Only the lines on screen are put into words, as a bad edit can raise thousands."""

    def __init__(self) -> None:
        super().__init__()
        self.findings: list[Finding] = []
        self._icons = {severity: icon(severity, tone) for severity, tone in TONES.items()}

    def set_findings(self, findings: tuple[Finding, ...]) -> None:
        self.beginResetModel()
        self.findings = [each for grade in TONES for each in findings if each.severity == grade]
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.findings)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        finding = self.findings[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return say(finding.message)
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(say(finding.message))
        return self._icons[finding.severity] if role == Qt.ItemDataRole.DecorationRole else None
