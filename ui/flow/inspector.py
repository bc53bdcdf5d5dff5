"""The panel beside the chart: the selected operation, its job and its route."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QCheckBox

from ui.board.facts import FactList
from ui.board.fields import NameChoice
from ui.board.inspector import Inspector
from ui.flow.facts import FlowFacts

if TYPE_CHECKING:
    from ui.flow.board import FlowBoard


class FlowInspector(Inspector):
    def __init__(self, board: "FlowBoard") -> None:
        super().__init__(board.commands.pin)
        self.board = board
        self.hint.setText(
            self.tr(
                "Click an operation to trace its job. Drag it to another place in the order, or "
                "to another machine of its stage. Double-click first to move the whole job. "
                "Right-click for more."
            )
        )
        self.machine = NameChoice()
        self.pinned.setToolTip(self.tr("The optimiser keeps its machine and its start"))
        self.critical = QCheckBox(self.tr("Show the critical path"))
        self.critical.setToolTip(self.tr("The operations that decide when the last job finishes"))
        self.operation, self.job = FactList(self.tr("Operation")), FactList(self.tr("Job"))
        self.route = FactList(self.tr("Route"))
        parts = self.operation, self.job, self.route, self.critical
        self.lay_out([(self.tr("Machine"), self.machine)], parts)
        self.machine.activated.connect(self._change_machine)
        self.critical.clicked.connect(board.commands.critical.trigger)

    def refresh(self) -> None:
        board, view, picked = self.board, self.board.view, self.board.picked
        facts, single = FlowFacts(view), len(picked) == 1
        job = view.job_of(picked)
        one_job = job is not None
        problems = facts.problems(picked[0]) if one_job else []
        self.show_selection(len(picked), job, board.editor.all_pinned(), problems)
        self.fields.setRowVisible(self.machine, single)
        if single:
            names = [view.plant.machines[machine].name for machine in view.eligible(picked[0])]
            self.machine.show_names(names, view.operations[picked[0]].machine)
        self.critical.setChecked(board.commands.critical.isChecked())
        self.operation.show_facts(facts.of_operation(picked[0]) if single else [])
        self.job.show_facts(facts.of_job(picked[0]) if one_job else [])
        self.route.show_facts(facts.route(picked[0]) if one_job else [])

    def _change_machine(self) -> None:
        view, name = self.board.view, self.machine.currentText()
        if name != view.operations[self.board.picked[0]].machine:
            self.board.editor.move_to(view.shop.machine_at[name])
