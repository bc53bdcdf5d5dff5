"""The policy table's cells: what each shows, its sign, and what may be typed in it."""

from typing import Any, NamedTuple

from PySide6.QtCore import (
    Qt,
    Signal,
)
from PySide6.QtGui import QColor

from solver.messages import Message
from solver.plant import Plant
from solver.pull.dispatch import todays_stock
from solver.pull.evaluation import PullEvaluation
from solver.pull.report import POLICY_HEADINGS, policy
from solver.report import Heading
from ui.tables.cell_view import DISPLAY, TOOLTIP, Index
from ui.tables.report_table import ReportModel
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

    def fill(self, plant: Plant, evaluation: PullEvaluation, pending: bool) -> None:
        stock = todays_stock(plant)
        cells = [own | {"stock": stock[str(own["item"])]} for own in policy(plant, evaluation)]
        decimals = 0 if plant.settings.whole_units else 2
        self.beginResetModel()
        self.cells, self.order, self.pending = cells, [], pending
        self.shades = item_colours(each.name for each in plant.items)
        self.entries = {
            "lot_size": Entry(0, decimals),
            "reorder_point": Entry(0, 0),
            "stock": Entry(-LARGEST, decimals),
        }
        if any(own["priority"] for own in cells):
            self.entries["priority"] = Entry(1, 0)
        self.pinned = {
            (row.item, name)
            for row in evaluation.plan.items
            for name, pin in PINS.items()
            if getattr(row, pin)
        }
        self.endResetModel()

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
