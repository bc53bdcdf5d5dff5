"""A worker's line to the supervisor: plans and proofs go out, the best plan so far comes in."""

import time
from collections.abc import Callable
from typing import Any

from solver.messages import Finding, Message
from solver.plant import Plant
from solver.result import Evaluation, Options

Rank = tuple[int, float, float]


class Channel:
    """With no `send` it stands alone, so a worker can also run in the calling process."""

    def __init__(
        self,
        plant: Plant,
        options: Options,
        evaluate: Callable[[Plant, Any], Evaluation[Any]],
        start: Any = None,
        seconds: float | None = None,
        send: Callable[[tuple[str, Any]], None] = lambda event: None,
    ) -> None:
        self.plant = plant
        self.options = options
        self.start = start  # The planner's plan with its pins, or None.
        self.bound: float | None = None
        self.least_short = 0.0
        self._evaluate = evaluate
        self._send = send
        self._deadline = time.monotonic() + (options.time_limit if seconds is None else seconds)
        self._best: tuple[Rank, Evaluation[Any]] | None = None

    @property
    def best(self) -> Any:
        """The evaluation of the best plan from any worker, or None."""
        return self._best[1] if self._best else None

    def seconds_left(self) -> float:
        """The process is killed when this reaches 0, so report before then."""
        return max(0.0, self._deadline - time.monotonic())

    def report(self, plan: Any, penalty: float = 0.0) -> Any:
        """Evaluate a plan, pass it on if it is the best so far, and return the evaluation.

        `penalty` counts against it in the ranking only, as a repair's changes do.
        """
        evaluation = self._evaluate(self.plant, plan)
        rank = evaluation.rank(penalty)
        if self.adopt(rank, evaluation):
            self._send(("plan", (rank, evaluation)))
        return evaluation

    def adopt(self, rank: Rank, evaluation: Evaluation[Any]) -> bool:
        if self._best is not None and rank >= self._best[0]:
            return False
        self._best = rank, evaluation
        return True

    def prove_bound(self, bound: float) -> None:
        """No valid plan that holds the pins is below `bound`, by the full rules."""
        if self.bound is None or bound > self.bound:
            self.bound = float(bound)
            self._send(("bound", self.bound))

    def prove_shortage(self, units: float) -> None:
        if units > self.least_short:
            self.least_short = float(units)
            self._send(("shortage", self.least_short))

    def phase(self, message: Message) -> None:
        self._send(("phase", message))

    def note(self, finding: Finding) -> None:
        self._send(("note", finding))

    def finish(self) -> None:
        """End the whole solve: no worker can do better."""
        self._send(("finish", None))


# A module-level function, or a partial of one, so that it pickles.
Worker = Callable[[Channel], None]
