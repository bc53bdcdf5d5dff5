"""Runs a solve for a document, and puts its plans there unless the planner has edited meanwhile."""

from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication

from solver.messages import InputError
from solver.result import NoPlanError, Options, Progress, Result
from storage.scenarios import Answer, Contents, Scenario
from ui.project.document import Document
from ui.project.solve_thread import SolveThread
from ui.text import say

RETRY_MILLISECONDS = 100


@dataclass(eq=False)
class Run:
    origin: Scenario  # As it was when the run began.
    options: Options
    thread: SolveThread
    placed: Answer | None  # What this run last left in the scenario.
    held_back: bool = False
    kept: Scenario | None = None  # Where its plan went, if that was held back.

    @property
    def changed_from(self) -> Any:
        return self.origin.plan if self.options.repair else None


class Optimiser(QObject):
    started = Signal(object)  # The Options.
    progressed = Signal(object)  # A Progress.
    held_back = Signal()  # The planner has edited, so plans are no longer shown as they arrive.
    ended = Signal(object, str)  # The Result or None, and why it ended in a few words.
    offered = Signal(object, object)  # The Run and its Result, now in a scenario of its own.
    refused = Signal(object)  # An InputError.

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._run: Run | None = None

    @property
    def running(self) -> bool:
        return self._run is not None

    def start(self, options: Options) -> None:
        """From the current plan, whose pins are held."""
        if self.running:
            return
        scenario = self._document.scenario
        options = replace(options, kind=scenario.kind)
        thread = SolveThread(scenario.plant, options, scenario.plan, self)
        thread.progressed.connect(self._follow)
        thread.finished.connect(self._end_when_free)
        self._run = Run(scenario, options, thread, scenario.answer)
        self.started.emit(options)
        thread.start()

    def stop(self) -> None:
        if self._run is not None:
            self._run.thread.stop.set()

    def finish(self) -> None:
        """Stop, and return once the best plan is in and every process has gone."""
        if self._run is not None:
            self.stop()
            self._end(self._run)

    def accept(self, run: Run, result: Result) -> None:
        """Take an offered plan in place of the planner's edit, as a step that can be undone."""
        contents = self._without_kept(run)
        scenario = contents.find(run.origin.id)
        answer = self._document.answer_from(result, run.changed_from)
        if scenario is None:
            name = contents.unused_name(run.origin.name)
            contents = contents.with_copy(run.origin.with_answer(answer), name)
        else:
            if scenario.plant is not run.origin.plant:
                answer = Answer(result.plan)  # It must be judged again, and proves nothing.
            scenario = replace(scenario, kind=result.kind).with_answer(answer)
            contents = replace(contents.with_scenario(scenario), current_id=scenario.id)
        self._document.edit(self.tr("Use the optimiser's plan"), contents)

    def discard(self, run: Run) -> None:
        if (contents := self._without_kept(run)) is not self._document.contents:
            self._document.edit(self.tr("Discard the optimiser's plan"), contents)

    def _keep_as_scenario(self, run: Run, result: Result) -> None:
        """At once, so that it is saved even if the planner never answers the offer."""
        before = self._document.contents
        scenario = run.origin.with_answer(self._document.answer_from(result, run.changed_from))
        contents = before.with_copy(scenario, before.unused_name(self.tr("Optimiser's plan")))
        run.kept = contents.current
        label = self.tr("Keep the optimiser's plan as a scenario")
        self._document.edit(label, replace(contents, current_id=before.current_id))

    def _without_kept(self, run: Run) -> Contents:
        """The run's scenario stays if the planner has worked on it, or has no other."""
        contents = self._document.contents
        if run.kept is not None and run.kept in contents.scenarios and contents.scenarios[1:]:
            return contents.without(run.kept.id)
        return contents

    def _follow(self, progress: Progress) -> None:
        run = self._run
        if run is None or self.sender() is not run.thread:
            return
        self.progressed.emit(progress)
        if not self._untouched(run):
            if not run.held_back:
                run.held_back = True
                self.held_back.emit()
        elif progress.best is not None and not _planner_is_busy():
            placed = run.placed
            if placed is None or not _same(placed.plan, progress.best.plan):
                self._place(run, progress.best)

    def _end_when_free(self) -> None:
        if self._run is None or self._run.thread.outcome is None:
            return
        if _planner_is_busy():
            QTimer.singleShot(RETRY_MILLISECONDS, self, self._end_when_free)
        else:
            self._end(self._run)

    def _end(self, run: Run) -> None:
        run.thread.wait()
        run.thread.deleteLater()
        self._run = None
        outcome = run.thread.outcome
        if isinstance(outcome, Result):
            untouched = self._untouched(run)
            if untouched:
                self._place(run, outcome)
            if untouched or _same(outcome.plan, run.origin.plan):
                self.ended.emit(outcome, self._summary(run, outcome))
            else:
                self._keep_as_scenario(run, outcome)
                self.ended.emit(outcome, self.tr("Its plan is kept as a scenario."))
                self.offered.emit(run, outcome)
        elif isinstance(outcome, NoPlanError):
            self.ended.emit(None, say(outcome.message))
            if not run.thread.stop.is_set():
                self.refused.emit(InputError(outcome.message))
        else:
            self.ended.emit(None, self.tr("It could not run."))
            if isinstance(outcome, InputError):
                self.refused.emit(outcome)
            elif outcome is not None:
                raise outcome

    def _untouched(self, run: Run) -> bool:
        scenario = self._document.contents.find(run.origin.id)
        return (
            scenario is not None
            and scenario.plant is run.origin.plant
            and scenario.answers.get(run.origin.kind) is run.placed
        )

    def _place(self, run: Run, result: Result) -> None:
        contents = self._document.contents
        scenario = contents.find(run.origin.id)
        assert scenario is not None
        answer = self._document.answer_from(result, run.changed_from)
        run.placed = answer
        contents = contents.with_scenario(scenario.with_answer(answer, run.origin.kind))
        if _same(result.plan, run.origin.plan):
            self._document.restore(contents)  # Only what is proven is new: nothing to undo.
        else:
            label = self.tr("Repair") if run.options.repair else self.tr("Optimise")
            self._document.edit(label, contents, run.thread.stop)

    def _summary(self, run: Run, result: Result) -> str:
        if result.status == "optimal":
            return self.tr("No plan can be better.")
        if _same(result.plan, run.origin.plan):
            if run.options.repair and result.evaluation.valid:
                return self.tr("The plan needs no repair.")
            return self.tr("No better plan was found.")
        if run.thread.stop.is_set():
            return self.tr("Stopped. The best plan is kept.")
        if run.options.repair and result.evaluation.valid:
            return self.tr("The plan is repaired.")
        return self.tr("Finished. The best plan is kept.")


def _same(plan: Any, other: Any) -> bool:
    return plan is other or plan == other


def _planner_is_busy() -> bool:
    """A plan must not change under a drag, an open menu or a dialog that speaks of the old one."""
    return (
        QApplication.mouseButtons() != Qt.MouseButton.NoButton
        or QApplication.activePopupWidget() is not None
        or QApplication.activeModalWidget() is not None
    )
