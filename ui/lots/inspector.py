"""The panel beside the chart: the selection's fields, what it covers, and its item."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPalette, QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from solver.lots.edits import Place
from ui.board.inspecting import FactList, NameChoice
from ui.lots.facts import Facts
from ui.lots.fields import QuantityField
from ui.text import number, show
from ui.theme import colours, item_colours
from ui.window.style import label

if TYPE_CHECKING:
    from ui.lots.board import LotsBoard


class Inspector(QScrollArea):
    def __init__(self, board: "LotsBoard") -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.board = board
        self.swatch, self.title = QLabel(), label(look="heading", wrap=True)
        self.machine, self.period, self.item = NameChoice(), NameChoice(), NameChoice()
        self.quantity, self.bought = QuantityField(), QuantityField()
        self.pinned = QCheckBox(self.tr("Pinned"))
        self.pinned.setToolTip(self.tr("The optimiser leaves what is pinned as it is"))
        self.problems = label(wrap=True)
        self.facts, self.covers = (
            FactList(self.tr("Details")),
            FactList(self.tr("Covers demand in")),
        )
        self.item_facts, self.costs = FactList(), FactList(self.tr("Costs of the plan"))
        self.hint = label(
            self.tr(
                "Click a lot to see it here. Drag it to move it, or drag its right edge to change "
                "its quantity. Shift and drag selects several. Right-click for more."
            ),
            "muted",
            wrap=True,
        )
        self._fields, self._item_fields = QFormLayout(), QFormLayout()
        self._starters = QWidget()
        self._lay_out()
        self.machine.activated.connect(self._move)
        self.period.activated.connect(self._move)
        self.quantity.entered.connect(self._set_quantity)
        for field in (self.quantity, self.bought):
            field.left.connect(board.gantt.setFocus)
        self.pinned.clicked.connect(board.commands.pin.trigger)
        self.item.activated.connect(self._choose_item)
        self.bought.entered.connect(self._buy_in)

    def refresh(self) -> None:
        board, view = self.board, self.board.view
        lots, tests = board.picked
        count, facts = len(lots) + len(tests), Facts(view)
        one_lot = count == 1 and bool(lots)
        for field, visible in (
            (self.machine, one_lot),
            (self.period, one_lot),
            (self.quantity, count == 1),
            (self.pinned, count > 0),
        ):
            self._fields.setRowVisible(field, visible)
        self.pinned.setChecked(board.editor.all_pinned())
        self.covers.show_facts(facts.covered_by(lots[0]) if one_lot else [])
        problems = facts.problems(board.gantt.selected[0]) if count == 1 else []
        self.problems.setText("\n".join(f"⚠ {problem}" for problem in problems))
        self.problems.setVisible(bool(problems))
        self.hint.setVisible(not count)
        self._starters.setVisible(not count)
        if one_lot:
            self._show_lot(lots[0], facts)
        elif count == 1:
            load = view.plan.tests[tests[0]]
            self.title.setText(self.tr("Test load of {item}").format(item=load.item))
            self.quantity.show_value(load.quantity, view.problem.whole_units)
            self.facts.show_facts(facts.of_test_load(tests[0]))
        else:
            self._show_totals(list(lots), count)
        self._show_item(facts)
        self.costs.show_facts([] if board.items else facts.of_plan())

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.widget() is not None:
            self._recolour()

    def _recolour(self) -> None:
        self.problems.setStyleSheet(f"color: {colours().danger}")

    def _show_lot(self, entry: int, facts: Facts) -> None:
        view, lot = self.board.view, self.board.view.plan.lots[entry]
        machines = sorted({*view.machines_for([entry]), view.runs.machine[entry]})
        self.title.setText(lot.item)
        self.machine.show_names([view.problem.machines[m] for m in machines], lot.machine)
        self.period.show_names(view.problem.periods, lot.period)
        self.quantity.show_value(lot.quantity, view.problem.whole_units)
        self.facts.show_facts(facts.of_lot(entry))

    def _show_totals(self, lots: list[int], count: int) -> None:
        runs = self.board.view.runs
        title = self.tr("{count} selected") if count else self.tr("Nothing selected")
        self.title.setText(title.format(count=number(count)))
        totals = [
            (self.tr("Quantity"), number(runs.quantity[lots].sum())),
            (self.tr("Run time"), show(runs.run_minutes[lots].sum(), "minutes")),
            (self.tr("Changeovers"), show(runs.changeover_minutes[lots].sum(), "minutes")),
        ]
        self.facts.show_facts(totals if lots else [])

    def _show_item(self, facts: Facts) -> None:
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

    def _lay_out(self) -> None:
        heading = QHBoxLayout()
        heading.addWidget(self.swatch)
        heading.addWidget(self.title, 1)
        self.title.setMinimumWidth(60)
        self._fields.addRow(self.tr("Quantity"), self.quantity)
        self._fields.addRow(self.tr("Machine"), self.machine)
        self._fields.addRow(self.tr("Period"), self.period)
        self._fields.addRow("", self.pinned)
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

        panel = QWidget()
        column = QVBoxLayout(panel)
        column.setContentsMargins(10, 8, 10, 8)
        column.setSpacing(8)
        column.addLayout(heading)
        column.addWidget(self.hint)
        column.addWidget(self._starters)
        column.addLayout(self._fields)
        for part in (self.problems, self.covers, self.facts, rule):
            column.addWidget(part)
        column.addLayout(self._item_fields)
        column.addWidget(self.item_facts)
        column.addWidget(self.costs)
        column.addStretch()
        for form in (self._fields, self._item_fields):
            form.setVerticalSpacing(4)
        self.setWidget(panel)
        self.setMinimumWidth(236)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._recolour()
