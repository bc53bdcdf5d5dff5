"""The panel beside the chart: the selection's fields, what it covers, and its item."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QColor, QPalette, QPixmap
from PySide6.QtWidgets import (
    QFormLayout,
    QFrame,
    QLabel,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from solver.lots.edits import Place
from ui.board.facts import FactList
from ui.board.fields import NameChoice, QuantityField
from ui.board.inspector import Inspector
from ui.lots.facts import LotsFacts
from ui.text import number, show
from ui.theme import item_colours

if TYPE_CHECKING:
    from ui.lots.board import LotsBoard


class LotsInspector(Inspector):
    def __init__(self, board: "LotsBoard") -> None:
        super().__init__(board.commands.pin)
        self.board = board
        self.swatch = QLabel()
        self.machine, self.period, self.item = NameChoice(), NameChoice(), NameChoice()
        self.quantity, self.bought = QuantityField(), QuantityField()
        self.pinned.setToolTip(self.tr("The optimiser leaves what is pinned as it is"))
        self.facts, self.covers = (
            FactList(self.tr("Details")),
            FactList(self.tr("Covers demand in")),
        )
        self.item_facts, self.costs = FactList(), FactList(self.tr("Costs of the plan"))
        self.hint.setText(
            self.tr(
                "Click a lot to see it here. Drag it to move it, or drag its right edge to change "
                "its quantity. Shift and drag selects several. Right-click for more."
            )
        )
        self._item_fields, self._starters = QFormLayout(verticalSpacing=4), QWidget()
        self._add_parts()
        self.machine.activated.connect(self._move)
        self.period.activated.connect(self._move)
        self.quantity.entered.connect(self._set_quantity)
        for field in (self.quantity, self.bought):
            field.left.connect(board.gantt.setFocus)
        self.item.activated.connect(self._choose_item)
        self.bought.entered.connect(self._buy_in)

    def refresh(self) -> None:
        board, view = self.board, self.board.view
        lots, tests = board.picked
        count, facts = len(lots) + len(tests), LotsFacts(view)
        one_lot = count == 1 and bool(lots)
        for field in (self.machine, self.period):
            self.fields.setRowVisible(field, one_lot)
        self.fields.setRowVisible(self.quantity, count == 1)
        self.covers.show_facts(facts.covered_by(lots[0]) if one_lot else [])
        self._starters.setVisible(not count)
        name = None
        if one_lot:
            name = view.plan.lots[lots[0]].item
            self._show_lot(lots[0], facts)
        elif count == 1:
            load = view.plan.tests[tests[0]]
            name = self.tr("Test load of {item}").format(item=load.item)
            self.quantity.show_value(load.quantity, view.problem.whole_units)
            self.facts.show_facts(facts.of_test_load(tests[0]))
        else:
            self._show_totals(list(lots))
        problems = facts.problems(board.gantt.selected[0]) if count == 1 else []
        self.show_selection(count, name, board.editor.all_pinned(), problems)
        self._show_item(facts)
        self.costs.show_facts([] if board.items else facts.of_plan())

    def _show_lot(self, entry: int, facts: LotsFacts) -> None:
        view, lot = self.board.view, self.board.view.plan.lots[entry]
        machines = sorted({*view.machines_for([entry]), view.runs.machine[entry]})
        self.machine.show_names([view.problem.machines[m] for m in machines], lot.machine)
        self.period.show_names(view.problem.periods, lot.period)
        self.quantity.show_value(lot.quantity, view.problem.whole_units)
        self.facts.show_facts(facts.of_lot(entry))

    def _show_totals(self, lots: list[int]) -> None:
        runs = self.board.view.runs
        totals = [
            (self.tr("Quantity"), number(runs.quantity[lots].sum())),
            (self.tr("Run time"), show(runs.run_minutes[lots].sum(), "minutes")),
            (self.tr("Changeovers"), show(runs.changeover_minutes[lots].sum(), "minutes")),
        ]
        self.facts.show_facts(totals if lots else [])

    def _show_item(self, facts: LotsFacts) -> None:
        board, problem = self.board, self.board.view.problem
        item = board.items[0] if len(board.items) == 1 else None
        i = problem.item_index.get(item or "")
        first = self.tr("Several items") if len(board.items) > 1 else self.tr("All items")
        self.item.show_names((first, *problem.items), None)
        self.item.setCurrentIndex(0 if i is None else i + 1)
        self.item_facts.show_facts(facts.of_item(item) if item else [])
        bought = 0.0 if i is None else board.view.judged.bought[i]
        may_buy = i is not None and bool(problem.stocking.may_buy[i] or bought)
        self._item_fields.setRowVisible(self.bought, may_buy)
        self.bought.show_value(bought, problem.whole_units)
        self.swatch.setVisible(item is not None and any(board.picked))
        if item is not None:
            square = QPixmap(14, 14)
            square.fill(QColor(item_colours(problem.items)[item]))
            self.swatch.setPixmap(square)

    def _move(self) -> None:
        entry, place = (
            self.board.picked.lots[0],
            Place(self.machine.currentText(), self.period.currentText()),
        )
        lot = self.board.view.plan.lots[entry]
        if (lot.machine, lot.period) != place[:2]:
            self.board.editor.move({entry: place})

    def _set_quantity(self, quantity: float) -> None:
        lots, tests = self.board.picked
        if len(lots) == 1:
            self.board.editor.resize(lots[0], quantity)
        elif len(tests) == 1:
            load = self.board.view.plan.tests[tests[0]]
            self.board.editor.set_test_load(load.item, load.period, quantity)

    def _choose_item(self, index: int) -> None:
        self.board.focus_on(self.item.currentText() if index else None)

    def _buy_in(self, quantity: float) -> None:
        if len(self.board.items) == 1:
            self.board.editor.buy_in(self.board.items[0], quantity)

    def _add_parts(self) -> None:
        self.heading.insertWidget(0, self.swatch)
        item_fields = QWidget()
        item_fields.setLayout(self._item_fields)
        self._item_fields.setContentsMargins(0, 0, 0, 0)
        self._item_fields.addRow(self.tr("Item"), self.item)
        self._item_fields.addRow(self.tr("Bought in"), self.bought)
        commands, starters = self.board.commands, QVBoxLayout(self._starters)
        starters.setContentsMargins(0, 0, 0, 0)
        starters.setSpacing(4)
        for action in (commands.add, commands.order, commands.downtime):
            button = QPushButton(action.text().replace("&", ""))
            button.clicked.connect(action.trigger)
            starters.addWidget(button)
        rule = QFrame(frameShape=QFrame.Shape.HLine)
        rule.setForegroundRole(QPalette.ColorRole.Mid)
        self.lay_out(
            [
                (self.tr("Quantity"), self.quantity),
                (self.tr("Machine"), self.machine),
                (self.tr("Period"), self.period),
            ],
            [
                self._starters,
                self.covers,
                self.facts,
                rule,
                item_fields,
                self.item_facts,
                self.costs,
            ],
        )
