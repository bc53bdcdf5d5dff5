"""Turns a scenario's plan into a result, off the window's thread where that is slow."""

from collections import OrderedDict
from functools import partial

from PySide6.QtCore import QObject, Signal

from solver.kind import kind_named
from solver.plant import Plant
from solver.result import Result
from storage.scenarios import Answer, Scenario
from storage.schema.sheets import TABLES
from ui.tasks import Tasks

REMEMBERED = 24  # Results: enough for a run of undos, or for comparing scenarios.
LARGE_PLANT_ROWS = 20_000


class Judge(QObject):
    ready = Signal()  # A slow evaluation has ended; ask again.

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._results: OrderedDict[Answer, Result | None] = OrderedDict()
        self._tasks = Tasks(self)

    def result(self, scenario: Scenario) -> Result | None:
        """None without a plan, and until `ready` for a kind whose evaluation is slow."""
        answer = scenario.answer
        if answer is None:
            return None
        if answer not in self._results:
            if kind_named(scenario.kind).slow_evaluation:
                # One at a time, so a plan that has been edited again is never started on.
                if not self._tasks.busy:
                    self._tasks.run(lambda: _attempt(scenario, answer), partial(self._take, answer))
                return None
            self.remember(answer, _evaluate(scenario, answer))
        self._results.move_to_end(answer)
        return self._results[answer]

    def knows(self, answer: Answer) -> bool:
        return answer in self._results

    def remember(self, answer: Answer, result: Result | None) -> None:
        self._results[answer] = result
        if len(self._results) > REMEMBERED:
            self._results.popitem(last=False)

    def _take(self, answer: Answer, outcome: Result | Exception) -> None:
        self.remember(answer, outcome if isinstance(outcome, Result) else None)
        self.ready.emit()
        if isinstance(outcome, Exception):
            raise outcome


def is_large(plant: Plant) -> bool:
    """Work that reads all its rows would stall the window's thread."""
    return sum(len(getattr(plant, sheet.field)) for sheet in TABLES) > LARGE_PLANT_ROWS


def prepare(scenario: Scenario) -> None:
    """For another thread: builds what is remembered of a plant before the window needs it."""
    kind = kind_named(scenario.kind)
    if scenario.answer is not None and not kind.slow_evaluation:
        kind.chart(scenario.plant, kind.evaluate(scenario.plant, scenario.plan))


def _attempt(scenario: Scenario, answer: Answer) -> Result | Exception:
    """A failure is remembered too, or every view that asks would set it off again."""
    try:
        return _evaluate(scenario, answer)
    except Exception as error:
        return error


def _evaluate(scenario: Scenario, answer: Answer) -> Result:
    return Result(
        kind=scenario.kind,
        plant=scenario.plant,
        evaluation=kind_named(scenario.kind).evaluate(scenario.plant, answer.plan),
        bound=answer.bound,
        least_short=answer.least_short,
        notes=answer.notes,
    )
