"""The open project as the views see it: its scenarios, the judged plan and the undo stack."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from solver.kind import Kind, kind_named, kinds_asked
from solver.plant import Plant
from solver.result import Result
from storage.scenarios import Answer, Contents, Scenario
from ui.project.judge import Judge


class Document(QObject):
    """`Document(Contents.of(plant, plan))`, or `Document.of(plant, plan)` for short."""

    contents_changed = Signal()  # First, so that an edit is on its way to disk before it is shown.
    kind_changed = Signal()  # Next, so that the old kind's board is gone before `changed`.
    changed = Signal()

    def __init__(self, contents: Contents, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.contents = contents
        # By scenario: the Data tab holds typed entries that are faulty, and so are not saved.
        self.entries_waiting: dict[int, bool] = {}
        self._judge = Judge(self)
        self._judge.ready.connect(self._show_judged)
        # While `evaluating`, this is the last result for the same plant, if there was one.
        self.result: Result | None = self._judge.result(contents.current)

    @classmethod
    def of(cls, plant: Plant, plan: Any = None, kind: str | None = None) -> "Document":
        return cls(Contents.of(plant, plan, kind))

    @property
    def scenario(self) -> Scenario:
        return self.contents.current

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        return self.contents.scenarios

    @property
    def plant(self) -> Plant:
        return self.scenario.plant

    @property
    def kind(self) -> Kind[Any, Any]:
        return kind_named(self.scenario.kind)

    @property
    def questions(self) -> list[str]:
        """The kinds that the plant asks."""
        return kinds_asked(self.plant)

    @property
    def plan(self) -> Any:
        return self.scenario.plan

    @property
    def changed_from(self) -> Any:
        """The plan before the last repair, or None."""
        return self.scenario.answer.changed_from if self.scenario.answer else None

    @property
    def evaluating(self) -> bool:
        """`result` is behind `plan`, and `changed` will follow when it has caught up."""
        answer = self.scenario.answer
        return answer is not None and not self._judge.knows(answer)

    def result_of(self, scenario: Scenario) -> Result | None:
        """None without a plan, or while a slow evaluation runs: `changed` follows that."""
        return self._judge.result(scenario)

    def edit_plan(self, label: str, plan: Any) -> None:
        if plan != self.plan:
            answer = Answer(plan, changed_from=self.changed_from)
            self.edit(label, self.contents.with_scenario(self.scenario.with_answer(answer)))

    def edit_plant(self, label: str, plant: Plant, plan: Any = None) -> None:
        """The plan is judged against the new data; `plan` replaces it in the same step."""
        scenario = self.scenario.with_plant(plant)
        if plan is not None:
            scenario = scenario.with_answer(Answer(plan), self.scenario.kind)
        self.edit(label, self.contents.with_scenario(scenario))

    def edit(self, label: str, contents: Contents, run: object = None) -> None:
        """One undo step. Steps of the same `run` that follow each other become one."""
        self._judge.result(contents.current)  # If the evaluator fails, nothing has changed yet.
        self.undo_stack.push(_Step(self, label, contents, run))

    def answer_from(self, result: Result, changed_from: Any = None) -> Answer:
        """A solve's result, ready to be put in a scenario without being judged again."""
        answer = Answer(result.plan, result.bound, result.least_short, result.notes, changed_from)
        self._judge.remember(answer, result)
        return answer

    def switch_scenario(self, scenario_id: int) -> None:
        if scenario_id != self.contents.current_id:
            self.restore(replace(self.contents, current_id=scenario_id))

    def switch_kind(self, kind: str) -> None:
        if kind != self.scenario.kind:
            self.restore(self.contents.with_scenario(replace(self.scenario, kind=kind)))

    def restore(self, contents: Contents) -> None:
        """Show other contents, with no undo step."""
        before, after = self.scenario, contents.current
        result = self._judge.result(after)
        self.contents = contents
        same_question = (before.id, before.kind) == (after.id, after.kind)
        if not (self.evaluating and same_question and before.plant is after.plant):
            self.result = result
        self.contents_changed.emit()
        if before.kind != after.kind:
            self.kind_changed.emit()
        self.changed.emit()

    def _show_judged(self) -> None:
        result = self._judge.result(self.scenario)
        if not self.evaluating:
            self.result = result
        self.changed.emit()


class _Step(QUndoCommand):
    """Undoing also goes back to the scenario and question where the step was made."""

    def __init__(self, document: Document, label: str, after: Contents, run: object) -> None:
        # Qt would take what follows a line break for the menu's text.
        super().__init__(" ".join(label.split()))
        self._restore = document.restore
        self.before = document.contents
        self.after = after
        self.run = run

    def id(self) -> int:
        return -1 if self.run is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Step) or other.run is not self.run:
            return False
        self.after = other.after
        return True

    def redo(self) -> None:
        self._restore(self.after)

    def undo(self) -> None:
        self._restore(self.before)
