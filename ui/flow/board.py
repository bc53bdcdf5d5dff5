"""The Plan tab for flow: the Gantt, the buffers beneath it, and the inspector beside it."""

from itertools import pairwise

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction

from solver.flow.evaluate import evaluate
from solver.flow.evaluation import FlowEvaluation
from solver.flow.plan import FlowPlan
from solver.messages import Finding
from solver.plant import Plant
from ui.board.base import Board
from ui.dialogs.notice import Choice
from ui.flow.actions import Actions
from ui.flow.advisor import Drop, FlowAdvisor
from ui.flow.buffers import BufferPlot
from ui.flow.inspector import Inspector
from ui.flow.view import ScheduleView
from ui.gantt.requests import Move, Spot
from ui.gantt.widget import Gantt
from ui.plots.stack import ChartStack, lay_out_board
from ui.project.document import Document
from ui.window.banner import Banner

MOST_TRACED = 5  # Jobs. More routes than this would hide the chart.


class FlowBoard(Board):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.view = self._current_view()
        self.picked: list[int] = []  # Plan entries, earliest first.
        self.gantt = Gantt()
        self.gantt.set_empty_text(self.tr("No operations yet. Press Optimise."))
        self.gantt.set_legend_names(
            {
                "run": self.tr("Processing"),
                "setup": self.tr("Setup"),
                "blocked": self.tr("Blocked"),
                "buffer": self.tr("In the buffer"),
            }
        )
        self.buffers, self.banner = BufferPlot(self.gantt), Banner()
        self.commands = Actions(self)
        self.inspector = Inspector(self)
        lay_out_board(self, [self.banner], ChartStack(self.gantt, [self.buffers]), self.inspector)
        self.setFocusProxy(self.gantt)
        self.gantt.selection_changed.connect(self.show_selection)
        self.gantt.activated.connect(self._activated)
        self.gantt.menu_requested.connect(self.commands.open_menu)
        self.gantt.move_requested.connect(self._dropped)
        self.gantt.drag_ended.connect(self._follow_document)
        document.changed.connect(self._follow_document)
        self._show(self.view)

    def edit_actions(self) -> list[QAction]:
        return self.commands.edits

    def view_actions(self) -> list[QAction]:
        return [self.commands.critical, *self.gantt.zoom_actions]

    def go_to(self, finding: Finding) -> None:
        view = self.view
        entries = [entry for entry in view.visits if view.operations[entry].job == finding.job]
        self.gantt.select([finding.entry] if finding.entry in entries else entries)
        if bars := self.gantt.selected:
            self.gantt.zoom_to(bars[0].start, bars[0].end, bars[0].row)
        self.gantt.setFocus()

    def apply(self, label: str, plan: FlowPlan) -> None:
        if plan != self.view.plan:
            self.document.edit_plan(label, plan)

    def move_work(self, drop: Drop) -> None:
        feedback, plan = self.advisor.outcome(drop)
        title, *lines = feedback.text.splitlines()
        if plan is None:
            self.banner.tell(" ".join(lines))
            return
        job = self.view.operations[drop.entry].job
        self.apply(self.tr("Move {job}").format(job=job), plan)
        self.status.emit(f"{title}. {lines[0]}.")

    def select_whole_job(self) -> None:
        self.gantt.select({stop for entry in self.picked for stop in self.view.route(entry)})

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

    def _current_view(self) -> ScheduleView:
        result = self.document.result
        if result is not None and isinstance(result.evaluation, FlowEvaluation):
            return ScheduleView(result.plant, result.evaluation)
        empty = Plant()  # The window shows another page while there is no schedule.
        return ScheduleView(empty, evaluate(empty, FlowPlan()))

    def _follow_document(self) -> None:
        """A schedule that arrives in mid-drag waits: the planner is editing the one they see."""
        result = self.document.result
        if not (self.gantt.editing or (result and result.evaluation is self.view.judged)):
            self._show(self._current_view())

    def _show(self, view: ScheduleView) -> None:
        picked = view.find_again(self.view, self.picked)
        self.view, self.advisor = view, FlowAdvisor(view)
        self.advisor.previewed.connect(self.gantt.preview_again)
        with QSignalBlocker(self.gantt):
            self.gantt.set_advisor(self.advisor)
            self.gantt.select(())
            self.gantt.set_chart(view.chart)
            self.gantt.select(picked)
        self.buffers.show_schedule(view)
        self.show_selection()
        self.banner.hide()
        if view.visits and len(view.visits) < view.shop.visits.sum():
            text = self.tr(
                "Some work is not scheduled. Repair adds it and keeps the rest in order."
            )
            self.banner.tell(text, [Choice(self.tr("Repair"), self.repair_requested.emit)])

    def _activated(self, spot: Spot) -> None:
        if spot.bar is not None:
            self.select_whole_job()

    def _dropped(self, move: Move) -> None:
        self.move_work(self.advisor.drop(move))
