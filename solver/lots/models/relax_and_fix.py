"""Relax-and-fix: settle the setups step by step, with the later steps relaxed to a linear model.

The burn-in paper steps by period, and the soft-drinks paper's G21 by machine and period.
"""

import random
import time
from collections.abc import Sequence
from itertools import combinations, groupby

import mip

from solver.backend import Outcome, optimise
from solver.channel import Channel
from solver.lots.cell_loads import follow_lots
from solver.lots.models.formulation import Formulation, Slot, Values
from solver.lots.models.solving import F, note_overfull_stores, seconds_to_use, solution
from solver.lots.problem import LotsProblem
from solver.lots.rules import OWED_TOLERANCE
from solver.messages import Finding, Message
from solver.result import Options

STEP_GAP = 1e-4
RESERVE = 0.05  # Of a relaxed step's minutes, as fractional setups take less than real ones.
KEPT_BACK = 0.5  # Time for mending, against that of all the steps.
MENDED_PERIODS = 4


def for_heuristic(build: type[F], problem: LotsProblem, options: Options) -> F:
    """A tight formulation that may fall short, so that a step with no room left has a solution.

    A unit short is priced well above the dearest way to make and keep one.
    """
    formulation = build(problem, options, may_fall_short=True, tight=True)
    stocking, making = problem.stocking, problem.making
    by_period = (stocking.holding_cost, problem.cells.holding_cost, stocking.backlog_cost)
    once = (making.unit_cost, making.setup_cost, stocking.buy_in_cost)
    changes = (problem.changeovers.cost, problem.syrups.cost)
    dearest = sum(costs.max(initial=0) for costs in (*once, *changes))
    dearest += len(problem.periods) * sum(costs.max(initial=0) for costs in by_period)
    for short in formulation.stocks.short:
        short.obj = 10 * float(dearest + 1)
    return formulation


class RelaxAndFix:
    """Takes a formulation `for_heuristic`. With `reports`, each step shows its plan."""

    def __init__(self, channel: Channel, formulation: Formulation, fix_by: str, reports: bool):
        self.channel = channel
        self.formulation = formulation
        self.reports = reports
        self.steps = [[slot] for slot in formulation.slots]
        if fix_by == "period":
            self.steps = [list(own) for _, own in groupby(formulation.slots, lambda slot: slot[1])]

    def run(self, share: float = 1.0) -> Values | None:
        """The last step's solution, found in a share of the time that is left."""
        self.spare = (1 - share) * seconds_to_use(self.channel)
        for step in self.steps:
            self._set_relaxed(step, True)
        values, short = None, None
        settled: list[Slot] = []
        for number, step in enumerate(self.steps):
            self.channel.phase(
                Message("Step {number} of {count}", number=number + 1, count=len(self.steps))
            )
            self._set_relaxed(step, False)
            to_come = len(self.steps) - number
            values = self._solve(self._seconds() / (to_come + KEPT_BACK * len(self.steps)))
            if values is None:
                self._note_if_out_of_time(number)
                return None
            self._fix(step, values)
            settled += step
            self._report(values, settled)
            if short is not None:
                # The last step also takes on whatever shortage the earlier ones have left.
                accepted, share = (short, 0.5 / to_come) if to_come > 1 else (0.0, 1.0)
                values = self._mend(settled, values, accepted, share * self._seconds())
            short = self._short(values)
        return values

    def _seconds(self) -> float:
        return max(seconds_to_use(self.channel) - self.spare, 0)

    def _solve(self, seconds: float) -> Values | None:
        """The time doubles while there is no solution."""
        outcome = Outcome(solved=False, optimal=False, infeasible=False, bound=None)
        while not (outcome.solved or outcome.infeasible) and seconds_to_use(self.channel):
            seconds = min(seconds, seconds_to_use(self.channel))
            outcome = optimise(self.formulation.model, seconds, gap=STEP_GAP)
            seconds = 2 * seconds + 0.1
        if outcome.infeasible:
            note_overfull_stores(self.channel)
        return solution(self.formulation.model) if outcome.solved else None

    def _mend(self, settled: list[Slot], values: Values, accepted: float, seconds: float) -> Values:
        """If the relaxed model promised too much, reopen recent machine-periods, two at a time."""
        model, deadline = self.formulation.model, time.monotonic() + seconds
        recent = settled[-MENDED_PERIODS * len(self.formulation.problem.machines) :]
        pairs = list(combinations(recent, 2))
        random.Random(self.channel.options.seed).shuffle(pairs)
        for pair in pairs:
            left = deadline - time.monotonic()
            if self._short(values) <= accepted + OWED_TOLERANCE or left <= 0:
                break
            for slot in pair:
                for setup in self.formulation.setups[slot]:
                    setup.lb, setup.ub = 0, 1
            model.start = list(zip(model.vars, values, strict=True))
            if optimise(model, min(left, seconds / 8), gap=STEP_GAP).solved:
                values = min(solution(model), values, key=self._short)
                self._report(values, settled)
            self._fix(pair, values)
        return values

    def _note_if_out_of_time(self, done: int) -> None:
        if not seconds_to_use(self.channel):
            message = Message(
                "Time ran out after {done} of {count} steps. Allow more time, or use 'auto'.",
                done=done,
                count=len(self.steps),
            )
            self.channel.note(Finding(message, "warning"))

    def _short(self, values: Values) -> float:
        return sum(values[short.idx] for short in self.formulation.stocks.short)

    def _set_relaxed(self, slots: Sequence[Slot], relaxed: bool) -> None:
        formulation = self.formulation
        for slot in slots:
            whole = formulation.quantities[slot] if formulation.problem.whole_units else []
            for variable in formulation.setups[slot] + whole:
                variable.var_type = mip.CONTINUOUS if relaxed else mip.INTEGER
            if slot in formulation.capacity_rows:
                minutes = float(formulation.problem.capacity[slot])
                formulation.capacity_rows[slot].rhs = minutes * (1 - RESERVE * relaxed)

    def _fix(self, slots: Sequence[Slot], values: Values) -> None:
        """Only the setups, so that later steps can still move quantities."""
        for slot in slots:
            for setup in self.formulation.setups[slot]:
                setup.lb = setup.ub = round(values[setup.idx])

    def _report(self, values: Values, settled: Sequence[Slot]) -> None:
        if not self.reports:
            return
        plan = self.formulation.plan(values, settled)
        unfinished = len(settled) < len(self.formulation.slots)
        self.channel.report(follow_lots(self.channel.plant, plan) if unfinished else plan)
