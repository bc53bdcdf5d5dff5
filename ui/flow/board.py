"""The Plan tab for flow: the Gantt, the buffers beneath it, and the inspector beside it."""

from itertools import pairwise

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction

from solver.flow.evaluate import evaluate
from solver.flow.evaluation import FlowEvaluation
from solver.flow.plan import FlowPlan
from solver.messages import Finding
from solver.plant import Plant
from solver.result import Result
from ui.board.gantt_board import GanttBoard
from ui.flow.advisor import FlowAdvisor
from ui.flow.commands import FlowCommands
from ui.flow.editor import FlowEditor
from ui.flow.inspector import FlowInspector
from ui.flow.plots import BufferPlot
from ui.flow.view import FlowView
from ui.gantt.requests import Advisor, Move, Spot
from ui.project.document import Document

MOST_TRACED = 5  # Jobs. More routes than this would hide the chart.


class FlowBoard(GanttBoard):
    view: FlowView

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._edited: FlowView | None = None
        self.view = self._current_view()
        self.picked: list[int] = []  # Plan entries, earliest first.
        self.gantt.set_empty_text(self.tr("No operations yet. Press Optimise."))
        self.buffers = BufferPlot(self.gantt)
        self.editor = FlowEditor(self)
        self.commands = FlowCommands(self)
        self.inspector = FlowInspector(self)
        self.lay_out([self.buffers], self.inspector)
        self.gantt.selection_changed.connect(self.show_selection)
        self.gantt.activated.connect(self._activated)
        self.gantt.menu_requested.connect(self.commands.open_menu)
        self.gantt.move_requested.connect(self._dropped)
        self.editor.busy_changed.connect(self._hold_while_busy)
        self._show(self.view)

    @property
    def editing(self) -> bool:
        return super().editing or self.editor.busy

    def edit_actions(self) -> list[QAction]:
        return self.commands.edits

    def view_actions(self) -> list[QAction]:
        return [self.commands.critical, *self.gantt.zoom_actions]

    def go_to(self, finding: Finding) -> None:
        self.follow_document()
        view = self.view
        entries = [entry for entry in view.visits if view.operations[entry].job == finding.job]
        self.gantt.select([finding.entry] if finding.entry in entries else entries)
        self.zoom_to_selection()
        self.gantt.setFocus()

    def apply(self, label: str, view: FlowView) -> None:
        """One undo step. The schedule is neither judged nor charted again."""
        document, self._edited = self.document, view
        result = Result(kind=document.scenario.kind, plant=view.plant, evaluation=view.judged)
        scenario = document.scenario.with_answer(
            document.answer_from(result, document.changed_from)
        )
        document.edit(label, document.contents.with_scenario(scenario))

    def select_whole_job(self) -> None:
        self.gantt.select({stop for entry in self.picked for stop in self.view.route(entry)})

    def show_result(self) -> None:
        self._show(self._current_view())

    def show_selection(self) -> None:
        """Trace the selected jobs' routes, or else the critical path if it is asked for."""
        view = self.view
        self.picked = sorted((bar.entry for bar in self.gantt.selected), key=view.middle)
        jobs = {view.visits[entry].job: entry for entry in self.picked}
        critical = view.critical if self.commands.critical.isChecked() else []
        chains = [view.route(entry) for entry in jobs.values()] or [critical]
        self.gantt.highlight(entries=[entry for chain in [*chains, critical] for entry in chain])
        self.gantt.set_marked(critical, self.tr("Critical path"))
        links = [link for chain in chains[:MOST_TRACED] for link in pairwise(chain)]
        hops = [(view.bars[a], view.bars[b]) for a, b in links]
        self.gantt.set_route([(a, b) for a, b in hops if a.row != b.row])
        self.commands.refresh()
        self.inspector.refresh()

    def _current_view(self) -> FlowView:
        result, edited = self.document.result, self._edited
        if result is not None and edited is not None and result.evaluation is edited.judged:
            return edited
        if result is not None and isinstance(result.evaluation, FlowEvaluation):
            return FlowView(result.plant, result.evaluation)
        empty = Plant()  # The window shows another page while there is no schedule.
        return FlowView(empty, evaluate(empty, FlowPlan()))

    def _show(self, view: FlowView) -> None:
        picked = view.find_again(self.view, self.picked)
        self.view, self.advisor = view, FlowAdvisor(view)
        self.advisor.previewed.connect(self.gantt.preview_again)
        with QSignalBlocker(self.gantt):
            self.gantt.set_advisor(self.advisor)
            self.gantt.select(())
            self.gantt.set_chart(view.chart)
            self.gantt.select(picked)
        self.buffers.show_plan(view)
        self.show_selection()
        if view.visits and len(view.visits) < view.shop.visits.sum():
            text = self.tr(
                "Some work is not scheduled. Repair adds it and keeps the rest in order."
            )
            self.offer_repair(text)

    def _hold_while_busy(self) -> None:
        """A drag that began now would be of a schedule that is about to go."""
        self.gantt.set_advisor(Advisor() if self.editor.busy else self.advisor)
        self.commands.refresh()

    def _activated(self, spot: Spot) -> None:
        if spot.bar is not None:
            self.select_whole_job()

    def _dropped(self, move: Move) -> None:
        self.editor.move(self.advisor.drop(move))
