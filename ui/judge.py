"""Turns a scenario's plan into a result, off the window's thread where that is slow."""

import threading
from collections import OrderedDict

from PySide6.QtCore import QObject, Signal

from solver.kind import kind_named
from solver.result import Result
from storage.scenarios import Answer, Scenario

REMEMBERED = 24  # Results: enough for a run of undos, or for comparing scenarios.


class Judge(QObject):
    ready = Signal()  # A slow evaluation has ended; ask again.
    _ended = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._results: OrderedDict[Answer, Result | None] = OrderedDict()
        self.busy = False
        self._ended.connect(self._take)

    def result(self, scenario: Scenario) -> Result | None:
        """None without a plan, and until `ready` for a kind whose evaluation is slow."""
        answer = scenario.answer
        if answer is None:
            return None
        if answer not in self._results:
            if not kind_named(scenario.kind).slow_evaluation:
                self.remember(answer, _evaluate(scenario, answer))
            else:
                # One at a time, so a plan that has been edited again is never started on.
                if not self.busy:
                    self.busy = True
                    arguments = (scenario, answer)
                    threading.Thread(target=self._work, args=arguments, daemon=True).start()
                return None
        self._results.move_to_end(answer)
        return self._results[answer]

    def knows(self, answer: Answer) -> bool:
        return answer in self._results

    def remember(self, answer: Answer, result: Result | None) -> None:
        self._results[answer] = result
        if len(self._results) > REMEMBERED:
            self._results.popitem(last=False)

    def _work(self, scenario: Scenario, answer: Answer) -> None:
        outcome: Result | Exception
        try:
            outcome = _evaluate(scenario, answer)
        except Exception as error:
            outcome = error
        try:
            self._ended.emit(answer, outcome)
        except RuntimeError:
            return  # The project was closed meanwhile.

    def _take(self, answer: Answer, outcome: Result | Exception) -> None:
        self.busy = False
        self.remember(answer, outcome if isinstance(outcome, Result) else None)
        self.ready.emit()
        if isinstance(outcome, Exception):
            raise outcome


def _evaluate(scenario: Scenario, answer: Answer) -> Result:
    return Result(
        kind=scenario.kind,
        plant=scenario.plant,
        evaluation=kind_named(scenario.kind).evaluate(scenario.plant, answer.plan),
        bound=answer.bound,
        least_short=answer.least_short,
        notes=answer.notes,
    )
