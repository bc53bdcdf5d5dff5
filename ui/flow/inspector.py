"""The panel beside the chart: the selected operation, its job and its route."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QFrame, QScrollArea, QVBoxLayout, QWidget

from ui.board.inspecting import FactList, NameChoice
from ui.flow.facts import Facts
from ui.text import number
from ui.window.style import label

if TYPE_CHECKING:
    from ui.flow.board import FlowBoard


class Inspector(QScrollArea):
    def __init__(self, board: "FlowBoard") -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.board = board
        self.title, self.problems = label(look="heading", wrap=True), label(wrap=True)
        self.hint = label(
            self.tr(
                "Click an operation to trace its job. Drag it to another place in the order, or "
                "to another machine of its stage. Double-click first to move the whole job. "
                "Right-click for more."
            ),
            "muted",
            wrap=True,
        )
        self.machine = NameChoice()
        self.pinned = QCheckBox(self.tr("Pinned"))
        self.pinned.setToolTip(self.tr("The optimiser keeps its machine and its start"))
        self.critical = QCheckBox(self.tr("Show the critical path"))
        self.critical.setToolTip(self.tr("The operations that decide when the last job finishes"))
        self.operation, self.job = FactList(self.tr("Operation")), FactList(self.tr("Job"))
        self.route = FactList(self.tr("Route"))
        self._fields = QFormLayout()
        self._lay_out()
        self.machine.activated.connect(self._change_machine)
        self.pinned.clicked.connect(board.commands.pin.trigger)
        self.critical.clicked.connect(board.commands.critical.trigger)

    def refresh(self) -> None:
        view, picked, commands = self.board.view, self.board.picked, self.board.commands
        facts, single = Facts(view), len(picked) == 1
        one_job = len({view.visits[entry].job for entry in picked}) == 1
        title = self.tr("{count} selected") if picked else self.tr("Nothing selected")
        self.title.setText(
            view.operations[picked[0]].job if one_job else title.format(count=number(len(picked)))
        )
        self.hint.setVisible(not picked)
        self._fields.setRowVisible(self.machine, single)
        self._fields.setRowVisible(self.pinned, bool(picked))
        if single:
            names = [view.plant.machines[machine].name for machine in view.eligible(picked[0])]
            self.machine.show_names(names, view.operations[picked[0]].machine)
        self.pinned.setChecked(commands.all_pinned())
        self.critical.setChecked(commands.critical.isChecked())
        problems = facts.problems(picked[0]) if one_job else []
        self.problems.setText("\n".join(f"⚠ {problem}" for problem in problems))
        self.problems.setVisible(bool(problems))
        self.operation.show_facts(facts.of_operation(picked[0]) if single else [])
        self.job.show_facts(facts.of_job(picked[0]) if one_job else [])
        self.route.show_facts(facts.route(picked[0]) if one_job else [])

    def _change_machine(self) -> None:
        view, name = self.board.view, self.machine.currentText()
        if name != view.operations[self.board.picked[0]].machine:
            self.board.commands.move_to(view.shop.machine_at[name])
            self.refresh()

    def _lay_out(self) -> None:
        self._fields.addRow(self.tr("Machine"), self.machine)
        self._fields.addRow("", self.pinned)
        self._fields.setVerticalSpacing(4)
        self.title.setMinimumWidth(60)
        panel = QWidget()
        column = QVBoxLayout(panel)
        column.setContentsMargins(10, 8, 10, 8)
        column.setSpacing(8)
        column.addWidget(self.title)
        column.addWidget(self.hint)
        column.addLayout(self._fields)
        for part in (self.problems, self.operation, self.job, self.route, self.critical):
            column.addWidget(part)
        column.addStretch()
        self.setWidget(panel)
        self.setMinimumWidth(236)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
