"""The policy, an item to a row. Priority, lot size, reorder point and stock can be typed in."""

from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QItemSelection,
    QItemSelectionModel,
    QPointF,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QDoubleSpinBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from solver.messages import Message
from solver.plant import Plant
from solver.pull.evaluation import PullEvaluation
from solver.report import Cell, Table
from ui.gantt.styles import SIGN_SIZE, draw_sign
from ui.pull.policy_model import COLUMNS, HEADINGS, LARGEST, PolicyModel
from ui.tables.cell_view import Index
from ui.tables.report_table import ReportTable
from ui.text import locale
from ui.theme import colours


class _Delegate(QStyledItemDelegate):
    def __init__(self, model: PolicyModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if sign := self._model.sign(index):
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            corner = QPointF(option.rect.left() + 2, option.rect.center().y() - SIGN_SIZE / 2 + 1)
            draw_sign(painter, sign, corner, colours())
            painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        entry = self._model.entries[COLUMNS[index.column()]]
        editor = QDoubleSpinBox(parent, decimals=entry.decimals)
        editor.setFrame(False)
        editor.setLocale(locale())
        editor.setRange(entry.least, LARGEST)
        editor.setAlignment(Qt.AlignmentFlag.AlignRight)
        return editor

    def setEditorData(self, editor: Any, index: Index) -> None:
        editor.setValue(index.data(Qt.ItemDataRole.EditRole) or 0)
        editor.setProperty("opened with", editor.value())

    def setModelData(self, editor: Any, model: QAbstractItemModel, index: Index) -> None:
        editor.interpretText()
        # The editor rounds, so a cell that was only looked at must not count as typed in.
        if editor.value() != editor.property("opened with") or editor.lineEdit().isModified():
            model.setData(index, editor.value())


class PolicyTable(ReportTable):
    item_changed = Signal()

    def __init__(self) -> None:
        self.policy = PolicyModel()
        super().__init__(model=self.policy)
        self.setItemDelegate(_Delegate(self.policy, self))
        self._held_back: tuple[Plant, PullEvaluation, bool] | None = None
        self.selectionModel().selectionChanged.connect(self.item_changed)
        self.horizontalHeader().sortIndicatorChanged.connect(self.fit_columns)

    @property
    def item(self) -> str | None:
        """That of the current cell, while anything is selected."""
        index = self.currentIndex()
        chosen = index.isValid() and self.selectionModel().hasSelection()
        return self.policy.own(index.row())["item"] if chosen else None

    def selected_cells(self) -> list[tuple[str, str]]:
        """Item and column."""
        own = self.policy.own
        return [(own(i.row())["item"], COLUMNS[i.column()]) for i in self.selectedIndexes()]

    def select(self, item: str | None, column: str = "item") -> None:
        names = [self.policy.own(row)["item"] for row in range(self.policy.rowCount())]
        if item in names:
            self.setCurrentIndex(self.policy.index(names.index(item), COLUMNS.index(column)))
        else:
            self.clearSelection()

    def show_policy(self, plant: Plant, evaluation: PullEvaluation, pending: bool) -> None:
        """With `pending`, service levels are yet to come. An open editor is never disturbed."""
        if self.state() == self.State.EditingState:
            self._held_back = plant, evaluation, pending
            return
        item, column = self.item, COLUMNS[max(0, self.currentIndex().column())]
        selected = self.selected_cells()
        model = self.policy
        model.fill(plant, evaluation, pending)
        rows: tuple[tuple[Cell, ...], ...] = tuple(
            tuple(map(own.get, COLUMNS)) for own in model.cells
        )
        self.set_table(Table(Message("Policy"), tuple(HEADINGS[key] for key in COLUMNS), rows))
        self.setColumnHidden(COLUMNS.index("priority"), "priority" not in model.entries)
        self._reselect(item, column, set(selected))

    def fit_columns(self) -> None:
        # With arrows on, every heading keeps room for one, and the board has none to spare.
        header = self.horizontalHeader()
        header.setSortIndicatorShown(header.sortIndicatorSection() >= 0)
        super().fit_columns()
        # Wide enough for a level and its sign, so that the columns stay put while one is awaited.
        width = self.fontMetrics().horizontalAdvance("100.0% ± 0.0") + SIGN_SIZE + 14
        self.setColumnWidth(COLUMNS.index("level"), width)
        lots = COLUMNS.index("lot_size")
        self.setColumnWidth(lots, self.columnWidth(lots) + SIGN_SIZE)

    def _reselect(self, item: str | None, column: str, cells: set[tuple[str, str]]) -> None:
        scrolled, model = self.verticalScrollBar().value(), self.policy
        self.select(item, column)
        self.verticalScrollBar().setValue(scrolled)
        selection = QItemSelection()
        for row in range(model.rowCount()):
            for number, name in enumerate(COLUMNS):
                if (model.own(row)["item"], name) in cells:
                    selection.select(model.index(row, number), model.index(row, number))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.Select)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
        if self._held_back is not None:
            shown, self._held_back = self._held_back, None
            self.show_policy(*shown)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.clearSelection()
        else:
            super().keyPressEvent(event)
