"""Carries out the planner's edits on the selection, each as one labelled undo step."""

from collections.abc import Callable, Collection
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Signal

from solver.flow import edits
from solver.flow.evaluate import evaluate
from solver.flow.evaluation import FlowEvaluation
from solver.flow.plan import FlowPlan
from solver.messages import InputError
from ui.flow.advisor import NUDGE, Drop
from ui.flow.view import FlowView
from ui.tasks import Tasks
from ui.text import number, say

if TYPE_CHECKING:
    from ui.flow.board import FlowBoard


class Edit(NamedTuple):
    after: FlowView | None  # None: refused, and the remark says why.
    remark: str = ""


class FlowEditor(QObject):
    """A large schedule is re-timed, judged and charted on another thread, an edit at a time."""

    busy_changed = Signal()

    def __init__(self, board: "FlowBoard") -> None:
        super().__init__(board)
        self.board = board
        self._tasks = Tasks(self)
        self._tasks.busy_changed.connect(self.busy_changed)

    @property
    def view(self) -> FlowView:
        return self.board.view

    @property
    def busy(self) -> bool:
        return self._tasks.busy

    def move(self, drop: Drop) -> None:
        view, advisor = self.view, self.board.advisor

        def work() -> Edit:
            feedback, judged = advisor.outcome(drop)
            title, *lines = feedback.text.splitlines()
            if judged is None:
                return Edit(None, " ".join(lines))
            return Edit(_viewed(view, judged), f"{title}. {lines[0]}.")

        self._run(self.tr("Move {work}").format(work=self._name([drop.entry])), work)

    def move_to(self, machine: int) -> None:
        """At about the time it has now."""
        entry = self.board.picked[0]
        self.move(Drop(entry, machine, self.view.middle(entry), False))

    def step_in_order(self, by: int) -> None:
        view, picked = self.view, self.board.picked
        machine = view.visits[picked[0]].machine
        queue = view.queue(machine)
        if 0 <= (place := queue.index(picked[0]) + by) < len(queue):
            moment = view.middle(queue[place]) + by * NUDGE
            self.move(Drop(picked[0], machine, moment, len(picked) > 1))
        else:
            self.board.say_nowhere_further()

    def step_across(self, by: int) -> None:
        view, entry = self.view, self.board.picked[0]
        machines = view.eligible(entry)
        if 0 <= (place := machines.index(view.visits[entry].machine) + by) < len(machines):
            self.move_to(machines[place])
        else:
            self.board.say_nowhere_further()

    def all_pinned(self) -> bool:
        pins = [self.view.operations[entry].pinned for entry in self.board.picked]
        return bool(pins) and all(pins)

    def toggle_pin(self) -> None:
        picked, pinned = self.board.picked, not self.all_pinned()
        label = self.tr("Pin {work}") if pinned else self.tr("Unpin {work}")
        self._pin(label.format(work=self._name(picked)), set(picked), pinned)

    def pin_earlier(self) -> None:
        view = self.view
        moment = max(view.operations[entry].start for entry in self.board.picked)
        entries = {entry for entry in view.visits if view.operations[entry].start <= moment}
        label = self.tr("Pin all that start by {time}").format(time=view.when(moment))
        self._pin(label, entries, True)

    def unpin_all(self) -> None:
        self._pin(self.tr("Unpin all"), range(len(self.view.operations)), False)

    def close_gaps(self) -> None:
        view = self.view
        self._edit(self.tr("Close gaps"), partial(edits.close_gaps, view.plant, view.plan))

    def _pin(self, label: str, entries: Collection[int], pinned: bool) -> None:
        self._edit(label, partial(edits.set_pinned, self.view.plan, entries, pinned))

    def _edit(self, label: str, change: Callable[[], FlowPlan]) -> None:
        view = self.view

        def work() -> Edit:
            try:
                return Edit(_viewed(view, evaluate(view.plant, change())))
            except InputError as error:
                return Edit(None, say(error.causes[0]))

        self._run(label, work)

    def _run(self, label: str, work: Callable[[], Edit]) -> None:
        board, document = self.board, self.board.document
        if not self.view.large:
            self._finish(label, work())
            return
        if self.busy:
            return
        before, steps = document.scenario, document.undo_stack.index()

        def finish(edit: Edit) -> None:
            # As in a drag, the planner's edit goes before a plan that the optimiser has sent.
            now = document.scenario
            same = (now.id, now.kind) == (before.id, before.kind) and now.plant is before.plant
            if not same or document.undo_stack.index() < steps:
                text = self.tr("“{edit}” was not done, as the plan changed meanwhile.")
                edit = Edit(None, text.format(edit=label))
            self._finish(label, edit)

        self._tasks.run(work, finish)
        board.status.emit(self.tr("Working out the effect…"))

    def _finish(self, label: str, edit: Edit) -> None:
        board = self.board
        if edit.after is not None and edit.after is not self.view:
            board.apply(label, edit.after)
        board.follow_document()
        board.show_selection()
        if edit.after is None:
            board.banner.tell(edit.remark)
        board.status.emit("" if edit.after is None else edit.remark)

    def _name(self, entries: Collection[int]) -> str:
        counted = self.tr("{count} operations").format(count=number(len(entries)))
        return self.view.job_of(entries) or counted


def _viewed(before: FlowView, judged: FlowEvaluation) -> FlowView:
    return before if judged.plan == before.plan else FlowView(before.plant, judged)
