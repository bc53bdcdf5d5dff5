"""A read-only view of a `solver.report.Table`, which can be sorted and copied to Excel."""

from datetime import datetime
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from solver.messages import Message
from solver.report import Cell, Table, Unit
from ui.tables.cell_view import (
    ALIGNMENT,
    DISPLAY,
    LEFT,
    RIGHT,
    ROOT,
    TOOLTIP,
    WIDEST_COLUMN,
    CellModel,
    CellView,
    Index,
)
from ui.tables.clipboard import Words, exact_date, exact_number
from ui.tables.ordering import in_order
from ui.text import locale, say, show, tooltip


class ReportModel(CellModel):
    def __init__(self) -> None:
        super().__init__()
        self.table = Table("", (), ())
        self.order: list[int] = []

    def set_table(self, table: Table) -> None:
        self.beginResetModel()
        self.table = table
        self.order = list(range(len(table.rows)))
        self.endResetModel()

    def cell(self, row: int, column: int) -> Cell:
        return self.table.rows[self.order[row]][column]

    def unit(self, row: int, column: int) -> Unit:
        return self.table.headings[column].unit

    def text(self, row: int, column: int) -> str:
        return show(self.cell(row, column), self.unit(row, column))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.headings)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            return self.text(index.row(), index.column())
        if role == ALIGNMENT:
            return self._alignment(index.column())
        if role == TOOLTIP:
            text = self.text(index.row(), index.column())
            return tooltip(text) if len(text) > WIDEST_COLUMN / 2 else None
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.table.headings):
            return None
        if role == DISPLAY:
            return self.copy_heading(section)
        return self._alignment(section) if role == ALIGNMENT else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        self.order = list(range(len(self.table.rows)))
        if 0 <= column < len(self.table.headings):
            cells = (row[column] for row in self.table.rows)
            values = [say(cell) if isinstance(cell, Message) else cell for cell in cells]
            self.order = in_order(self.order, values, order == Qt.SortOrder.DescendingOrder)
        self.endResetModel()

    def copy_text(self, row: int, column: int) -> str:
        cell = self.cell(row, column)
        if cell is None:
            return ""
        if isinstance(cell, Message | str):
            return Words(say(cell))
        if isinstance(cell, datetime):
            return exact_date(cell)
        if self.unit(row, column) == "percent":
            return exact_number(cell * 100) + locale().percent()
        return exact_number(cell)

    def copy_heading(self, column: int) -> str:
        return Words(say(self.table.headings[column].label))

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        return LEFT if self.table.headings[column].unit in ("text", "clock") else RIGHT


class ReportTable(CellView):
    def __init__(
        self,
        table: Table | None = None,
        parent: QWidget | None = None,
        model: ReportModel | None = None,
    ) -> None:
        self.report = model or ReportModel()
        super().__init__(self.report, parent)
        self.verticalHeader().hide()
        if table is not None:
            self.set_table(table)

    def set_table(self, table: Table) -> None:
        """A table with the same headings keeps the planner's sorting and place."""
        header = self.horizontalHeader()
        if table.headings != self.report.table.headings:
            header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        scrolled = self.verticalScrollBar().value()
        self.report.set_table(table)
        self.report.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        self.setAccessibleName(say(table.title))
        self.fit_columns()
        self.verticalScrollBar().setValue(scrolled)
