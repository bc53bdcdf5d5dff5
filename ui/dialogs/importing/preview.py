"""One sheet of the file as Excel shows it, marked with how each part was read."""

from typing import Any

from openpyxl.utils import get_column_letter
from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor, QFont

from solver.messages import Message
from storage.cells.raw import as_text
from storage.workbook.formats.grid import Grid
from storage.workbook.tables.table import Heading, Table
from ui.dialogs.importing.remarks import ROOT, Index
from ui.text import say, tooltip
from ui.theme import colours, translucent

Role = Qt.ItemDataRole
Marks = dict[str, tuple[Message, bool]]  # By place: the remark, and whether it is an error.


class Preview(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.grid = Grid("")
        self.table: Table | None = None
        self.headings: dict[int, Heading] = {}
        self._marks: Marks = {}
        self._width = 0

    def show(self, grid: Grid, table: Table | None, marks: Marks) -> None:
        self.beginResetModel()
        self.grid, self.table, self._marks = grid, table, marks
        every = (*table.headings, *table.across, *table.ignored) if table else ()
        self.headings = {heading.position: heading for heading in every}
        self._width = max(map(len, grid.rows[:1000]), default=0)
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.grid.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._width

    def meaning(self, position: int) -> str:
        """What the column was read as."""
        heading, table = self.headings.get(position), self.table
        if table is None or heading is None or heading.column is None:
            return self.tr("ignored") if heading is None or heading.text else ""
        unit = f" ({heading.unit.text})" if heading.unit.text.strip("?") else ""
        return say(Message(heading.column.name)) + unit

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(self.grid.numbers[section])
        return f"{get_column_letter(section + 1)}\n{self.meaning(section)}"

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, position, table = index.row(), index.column(), self.table
        content = self.grid.cell(row, position)
        if role == Role.DisplayRole:
            return as_text(content)
        if role == Role.ForegroundRole:
            heading = self.headings.get(position)
            read = table and heading and heading.column and row >= table.header
            used = read and table and row not in table.skipped
            return QColor(colours().text if used else colours().muted)
        if role == Role.FontRole and table and table.header == row < table.body:
            font = QFont()
            font.setBold(True)
            return font
        if role == Role.TextAlignmentRole and isinstance(content, float):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role not in (Role.BackgroundRole, Role.ToolTipRole):
            return None
        mark = self._marks.get(self.grid.place(row, position))
        if mark is None:
            return None
        if role == Role.ToolTipRole:
            return tooltip(say(mark[0]))
        return translucent(colours().danger if mark[1] else colours().warning, 0.28)
