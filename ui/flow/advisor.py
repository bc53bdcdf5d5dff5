"""Answers the Gantt during a drag: where an operation may go, and what would come of it."""

import threading
from collections.abc import Collection, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from solver.chart import Bar
from solver.flow import edits
from solver.flow.evaluate import evaluate
from solver.flow.evaluation import FlowEvaluation
from solver.flow.timing import DeadlockError
from solver.messages import InputError
from ui.board.facts import first_few, problem_lines
from ui.flow.facts import FlowFacts
from ui.flow.view import FlowView
from ui.gantt.requests import Advisor, Feedback, Move
from ui.tasks import Tasks
from ui.text import say, show

NUDGE = 1e-6  # Minutes: just before or after an operation's middle.


class Drop(NamedTuple):
    entry: int
    machine: int
    moment: float
    whole_job: bool


class Outcome(NamedTuple):
    feedback: Feedback
    judged: FlowEvaluation | None  # Of the schedule after the drop. None: refused.


class FlowAdvisor(QObject, Advisor):
    """Made anew for each schedule, so what it remembers is never stale."""

    previewed = Signal()  # A slow re-timing has ended; ask again.

    def __init__(self, view: FlowView) -> None:
        super().__init__()
        self.view = view
        self._latest: tuple[Drop, Outcome] | None = None
        self._tasks = Tasks(self)
        self._judging = threading.Lock()

    def tooltip(self, bar: Bar) -> str:
        return FlowFacts(self.view).tooltip(bar)

    def rows_for(self, bars: Sequence[Bar]) -> Collection[int] | None:
        machines = {machine for bar in bars for machine in self.view.eligible(bar.entry)}
        return [row for row, machine in self.view.machine_at.items() if machine in machines]

    def drop(self, move: Move) -> Drop:
        """With more than one of a job's operations selected, the whole job moves."""
        machine, moment = self.view.machine_at[move.row], self.view.moment(move.position)
        return Drop(move.held.entry, machine, moment, len(move.bars) > 1)

    def preview_move(self, move: Move) -> Feedback:
        if self.view.job_of(bar.entry for bar in move.bars) is None:
            return Feedback(self.tr("Move one job at a time"), "refused")
        if move.row not in self.view.machine_at:
            return Feedback(self.tr("Drop the operation on a machine's row"), "refused")
        if not self.view.large:
            return self.outcome(self.drop(move)).feedback
        drop, after = self._snapped(self.drop(move))
        if (latest := self._latest) is not None and latest[0] == drop:
            return latest[1].feedback
        # One at a time, so a place that the pointer has only passed over is never started on.
        if not self._tasks.busy:
            self._tasks.run(partial(self.outcome, drop), self._announce)
        title, marker = self._place(drop, after)
        return Feedback(f"{title}\n{self.tr('Working out the effect…')}", "fine", marker)

    def outcome(self, drop: Drop) -> Outcome:
        """From any thread. It waits for a preview that is under way, which is often the same."""
        drop, after = self._snapped(drop)
        with self._judging:
            if self._latest is None or self._latest[0] != drop:
                self._latest = drop, self._judge(drop, after)
            return self._latest[1]

    def _announce(self, _outcome: Outcome) -> None:
        self.previewed.emit()

    def _snapped(self, drop: Drop) -> tuple[Drop, int | None]:
        """The drop, and the entry that it follows."""
        view = self.view
        others = [entry for entry in view.queue(drop.machine) if entry != drop.entry]
        ahead = [entry for entry in others if view.middle(entry) < drop.moment]
        # Any moment between the same two neighbours is the same drop.
        if ahead:
            drop = drop._replace(moment=view.middle(ahead[-1]) + NUDGE)
        elif others:
            drop = drop._replace(moment=view.middle(others[0]) - NUDGE)
        else:
            drop = drop._replace(moment=view.middle(drop.entry))
        return drop, ahead[-1] if ahead else None

    def _place(self, drop: Drop, after: int | None) -> tuple[str, float]:
        """In words, and on the axis."""
        view, machine = self.view, self.view.plant.machines[drop.machine].name
        if after is None:
            return self.tr("First on {machine}").format(machine=machine), 0.0
        title = self.tr("On {machine}, after {job}")
        return title.format(machine=machine, job=view.operations[after].job), view.bars[after].end

    def _judge(self, drop: Drop, after: int | None) -> Outcome:
        view, machine = self.view, self.view.plant.machines[drop.machine].name
        edit = edits.move_job if drop.whole_job else edits.move_operation
        try:
            plan = edit(view.plant, view.plan, drop.entry, machine, drop.moment)
        except InputError as error:
            lines = [self.tr("Not possible"), *map(say, error.causes)]
            if isinstance(error, DeadlockError) and not drop.whole_job:
                lines.append(self.tr("Double-click the job to move all its operations together."))
            return Outcome(Feedback("\n".join(lines), "refused"), None)

        title, marker = self._place(drop, after)
        if plan is view.plan:
            return Outcome(
                Feedback(f"{title}\n{self.tr('No change')}", "fine", marker), view.judged
            )
        judged = evaluate(view.plant, plan)
        change = round(judged.objective - view.judged.objective, 1)
        effect = (
            self.tr("Finishes {time} later") if change > 0 else self.tr("Finishes {time} sooner")
        )
        effect = effect if change else self.tr("Same makespan")
        lines = [title, effect.format(time=show(abs(change), "minutes"))]
        known = {(finding.job, finding.severity) for finding in view.judged.findings}
        new = [f for f in judged.findings if (f.job, f.severity) not in known]
        lines += first_few(problem_lines(say(finding.message) for finding in new))
        return Outcome(Feedback("\n".join(lines), "breaks" if new else "fine", marker), judged)
