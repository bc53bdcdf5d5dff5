"""Supervises a solve: starts the workers' processes, keeps the best plan, and stops on time."""

import logging
import math
import time
from collections.abc import Callable
from concurrent import futures
from dataclasses import replace
from multiprocessing.connection import wait
from threading import Event
from typing import Any

from solver.channel import Rank
from solver.child import Child, Job
from solver.kind import Kind, choose_kind, kind_of
from solver.messages import Finding, InputError, Message
from solver.plant import Plant
from solver.result import PROOF_TOLERANCE, Evaluation, NoPlanError, Options, Progress, Result

POLL_SECONDS = 0.05
PROGRESS_SECONDS = 0.25

log = logging.getLogger(__name__)


def evaluate(plant: Plant, plan: Any, kind: str | None = None) -> Result:
    """Judge a plan. Its type tells its kind, unless `kind` is given."""
    judge = choose_kind(plant, kind or kind_of(plan).name)
    return Result(kind=judge.name, plant=plant, evaluation=judge.evaluate(plant, plan))


def solve(
    plant: Plant,
    options: Options | None = None,
    *,
    start: Any = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: Event | None = None,
    low_priority: bool = False,
) -> Result:
    """The best plan found within the time limit, or until `stop` is set or Ctrl+C is pressed.

    With `start`, its pinned entries are held and the result is never worse than it.
    With `low_priority`, the solver's processes give way to other work, such as drawing a window.
    Raises InputError for a plant or options that cannot be used, and NoPlanError without a plan.
    """
    options = options or Options()
    kind = choose_kind(plant, options.kind)
    _check(kind, options)
    supervisor = _Supervisor(kind, plant, replace(options, kind=kind.name), on_progress)
    return supervisor.run(start, stop or Event(), low_priority)


def _check(kind: Kind[Any, Any], options: Options) -> None:
    causes = []
    if options.method not in kind.methods:
        causes.append(
            Message(
                "There is no method '{method}' for {kind}. Use one of: {methods}.",
                method=options.method,
                kind=kind.name,
                methods=", ".join(kind.methods),
            )
        )
    if not 0 < options.time_limit < math.inf:
        causes.append(Message("The time limit must be a number of seconds above 0."))
    if options.threads < 1:
        causes.append(Message("The number of threads must be at least 1."))
    if options.seed < 0:
        causes.append(Message("The seed must be 0 or more."))
    if options.backend not in ("highs", "cbc"):
        causes.append(Message("The back end must be highs or cbc."))
    if causes:
        raise InputError(causes)


class _Supervisor:
    def __init__(
        self,
        kind: Kind[Any, Any],
        plant: Plant,
        options: Options,
        on_progress: Callable[[Progress], None] | None,
    ) -> None:
        self.kind = kind
        self.plant = plant
        self.options = options
        self.on_progress = on_progress
        self.began = time.monotonic()
        self.children: list[Child] = []
        self.best: tuple[Rank, Evaluation[Any]] | None = None
        self.bound: float | None = None
        self.least_short = 0.0
        self.notes: list[Finding] = []
        self.first_plan_seconds: float | None = None
        self.phase = Message("Preparing")
        self.finished = False
        self.next_progress = 0.0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    def run(self, start: Any, stop: Event, low_priority: bool) -> Result:
        workers = self.kind.workers(self.plant, self.options, start)
        if start is not None:
            evaluation = self._judge_start(start, stop)
            self._take_plan(evaluation.rank(), evaluation, None)
        try:
            for worker in workers:
                seconds = self.options.time_limit - self.seconds
                job = Job(worker, self.plant, self.options, start, time.time() + seconds, self.best)
                self.children.append(Child(job, low_priority))
            while self.children and not (self.finished or stop.is_set()):
                if self.seconds >= self.options.time_limit:
                    break
                ready = wait([child.events for child in self.children], POLL_SECONDS)
                for child in [child for child in self.children if child.events in ready]:
                    self._listen(child)
                self._tell_progress()
        except KeyboardInterrupt:
            stop.set()
        finally:
            for child in self.children:
                child.close()
        result = self._result()
        if result is None:
            raise NoPlanError(self._why_no_plan(stop.is_set()), self.bound)
        return result

    def _judge_start(self, start: Any, stop: Event) -> Evaluation[Any]:
        """A simulation can take seconds on its first call, and Stop must not wait for it."""
        if not self.kind.slow_evaluation:
            return self.kind.evaluate(self.plant, start)
        pool = futures.ThreadPoolExecutor(1)
        judging = pool.submit(self.kind.evaluate, self.plant, start)
        pool.shutdown(wait=False)
        while not futures.wait([judging], POLL_SECONDS).done:
            if stop.is_set():
                raise NoPlanError(self._why_no_plan(stopped=True))
        return judging.result()

    def _listen(self, child: Child) -> None:
        event, value = child.receive()
        if event == "plan":
            rank, evaluation = value
            self._take_plan(rank, evaluation, child)
        elif event == "bound":
            self.bound = value if self.bound is None else max(self.bound, value)
        elif event == "shortage":
            self.least_short = max(self.least_short, value)
        elif event == "phase":
            self.phase = value
        elif event == "note":
            self._note(value)
        elif event == "finish":
            self.finished = True
        elif event == "refused":
            raise value
        else:
            self.children.remove(child)
            child.close()
            if event == "died":
                log.error("A solver process ended unexpectedly. %s", value)
                message = Message(
                    "Part of the optimiser stopped unexpectedly. The best plan so far is kept; "
                    "optimise again to improve on it."
                )
                self._note(Finding(message, "warning"))
        result = self._result()
        self.finished |= result is not None and result.status == "optimal"

    def _note(self, finding: Finding) -> None:
        if finding not in self.notes:
            self.notes.append(finding)

    def _take_plan(self, rank: Rank, evaluation: Evaluation[Any], source: Child | None) -> None:
        if self.best is not None and rank >= self.best[0]:
            return
        self.best = rank, evaluation
        if evaluation.valid and self.first_plan_seconds is None:
            self.first_plan_seconds = self.seconds
            self.next_progress = 0.0
        for child in self.children:
            if child is not source:
                child.offer(self.best)

    def _result(self) -> Result | None:
        if self.best is None:
            return None
        evaluation = self.best[1]
        bound = self.bound if evaluation.valid else None
        if bound is not None and bound > evaluation.objective:
            # Beyond rounding, a bound above a valid plan is no proof of anything.
            slack = 10 * PROOF_TOLERANCE * max(1.0, abs(evaluation.objective))
            bound = evaluation.objective if bound <= evaluation.objective + slack else None
        return Result(
            kind=self.kind.name,
            plant=self.plant,
            evaluation=evaluation,
            bound=bound,
            least_short=self.least_short,
            notes=tuple(self.notes),
            seconds=self.seconds,
            first_plan_seconds=self.first_plan_seconds,
        )

    def _tell_progress(self) -> None:
        if self.on_progress is None or self.seconds < self.next_progress:
            return
        self.next_progress = self.seconds + PROGRESS_SECONDS
        best = self._result()
        self.on_progress(
            Progress(
                phase=self.phase,
                seconds=self.seconds,
                seconds_left=max(0.0, self.options.time_limit - self.seconds),
                best=best,
                bound=best.bound if best else self.bound,
            )
        )

    def _why_no_plan(self, stopped: bool) -> Message:
        if stopped:
            return Message("Stopped before the first plan was found.")
        if self.notes:
            return Message("No plan was found. {reason}", reason=self.notes[-1].message)
        if self.options.method == "auto":
            return Message("No plan was found in the time allowed. Allow more time.")
        return Message("No plan was found in the time allowed. Allow more time, or use 'auto'.")
