"""The policy, an item to a row. Priority, lot size, reorder point and stock can be typed in."""

from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractItemModel,
    QItemSelection,
    QItemSelectionModel,
    QPointF,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QDoubleSpinBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from solver.messages import Message
from solver.plant import Plant
from solver.pull.dispatch import todays_stock
from solver.pull.evaluation import PullEvaluation
from solver.pull.report import POLICY_HEADINGS, policy
from solver.report import Cell, Heading, Table
from ui.gantt.styles import SIGN_SIZE, draw_sign
from ui.tables.cell_view import DISPLAY, TOOLTIP, Index
from ui.tables.report_table import ReportModel, ReportTable
from ui.text import locale, say, show, tooltip
from ui.theme import colours, item_colours

HEADINGS = POLICY_HEADINGS | {
    "stock": Heading(Message("Stock today"), "number"),
    "maximum_stock": Heading(Message("Max. stock"), "number"),
    "target": Heading(Message("Wanted"), "percent"),
}
COLUMNS = (
    "priority",
    "item",
    "lot_size",
    "reorder_point",
    "maximum_stock",
    "cover",
    "level",
    "target",
    "fill_rate",
    "stock",
)
PINS = {"lot_size": "lot_pinned", "reorder_point": "point_pinned"}
HINTS = {
    "priority": Message("When several items wait, 1 is made first. Type a new place to move it."),
    "lot_size": Message("The units made in one pitch."),
    "reorder_point": Message("A lot is ordered when stock plus open orders falls to this."),
    "maximum_stock": Message("Reorder point + lot size: the shelf space that the item needs."),
    "cover": Message("How long the maximum stock lasts at average demand."),
    "level": Message("The share of its lots that arrive before anyone waits, ± 95% confidence."),
    "fill_rate": Message("The share of its units that are served straight from stock."),
    "stock": Message("On the shelf now, or negative if owed. It decides what to make next."),
}
LARGEST = 1e9


class Entry(NamedTuple):
    """What a cell accepts."""

    least: float
    decimals: int


class PolicyModel(ReportModel):
    typed = Signal(str, str, float)  # Item, column, value.

    def __init__(self) -> None:
        super().__init__()
        self.cells: list[dict[str, Any]] = []
        self.entries: dict[str, Entry] = {}
        self.pinned: set[tuple[str, str]] = set()
        self.shades: dict[str, str] = {}
        self.pending = False

    def own(self, row: int) -> dict[str, Any]:
        return self.cells[self.order[row]]

    def sign(self, index: Index) -> str | None:
        own, column = self.own(index.row()), COLUMNS[index.column()]
        if column == "level" and "target" in own and not self.pending:
            return "flagged" if own.get("level", -1) < own["target"] else None
        return "pinned" if (own["item"], column) in self.pinned else None

    def text(self, row: int, column: int) -> str:
        own = self.own(row)
        if COLUMNS[column] == "level" and "level" in own:
            half = max(own["level"] - own["low"], own["high"] - own["level"], 0.001)
            level, percent = (locale().toString(100 * n, "f", 1) for n in (own["level"], half))
            return f"{level}{locale().percent()} ± {percent}"
        if COLUMNS[column] in ("level", "fill_rate") and "level" not in own:
            return "…" if self.pending else "–"
        if COLUMNS[column] == "cover" and "cover" in own:
            return locale().toString(float(own["cover"]), "f", 1)
        return super().text(row, column)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        own, column = self.own(index.row()), COLUMNS[index.column()]
        if role == Qt.ItemDataRole.EditRole:
            return own.get(column)
        if role == Qt.ItemDataRole.DecorationRole and column == "item":
            return QColor(self.shades[own["item"]])
        if role == Qt.ItemDataRole.ForegroundRole and self.sign(index) == "flagged":
            return QColor(colours().danger)
        if role == Qt.ItemDataRole.ForegroundRole and column in self.entries:
            return QColor(colours().accent)
        if role == TOOLTIP and self.sign(index) == "pinned":
            return tooltip(self.tr("Pinned: Optimise keeps this value."))
        if role == TOOLTIP and column == "level" and "level" in own:
            text = self.tr("Between {low} and {high}, with 95% confidence")
            low, high = show(own["low"], "percent"), show(own["high"], "percent")
            return tooltip(text.format(low=low, high=high))
        return super().data(index, role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role == TOOLTIP and orientation == Qt.Orientation.Horizontal:
            return tooltip(say(HINTS.get(COLUMNS[section], "")))
        return super().headerData(section, orientation, role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        editable = index.isValid() and COLUMNS[index.column()] in self.entries
        return flags | Qt.ItemFlag.ItemIsEditable if editable else flags

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        self.typed.emit(self.own(index.row())["item"], COLUMNS[index.column()], float(value))
        return True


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
        model, stock = self.policy, todays_stock(plant)
        cells = [own | {"stock": stock[str(own["item"])]} for own in policy(plant, evaluation)]
        decimals = 0 if plant.settings.whole_units else 2
        model.beginResetModel()
        model.cells, model.order, model.pending = cells, [], pending
        model.shades = item_colours(each.name for each in plant.items)
        model.entries = {
            "lot_size": Entry(0, decimals),
            "reorder_point": Entry(0, 0),
            "stock": Entry(-LARGEST, decimals),
        }
        if any(own["priority"] for own in cells):
            model.entries["priority"] = Entry(1, 0)
        model.pinned = {
            (row.item, name)
            for row in evaluation.plan.items
            for name, pin in PINS.items()
            if getattr(row, pin)
        }
        model.endResetModel()
        rows: tuple[tuple[Cell, ...], ...] = tuple(tuple(map(own.get, COLUMNS)) for own in cells)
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
