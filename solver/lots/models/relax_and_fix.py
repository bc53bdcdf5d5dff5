"""Relax-and-fix: settle the setups step by step, with the later steps relaxed to a linear model.

The burn-in paper steps by period, and the soft-drinks paper's G21 by machine and period.
"""

from collections.abc import Sequence
from itertools import groupby

import mip

from solver.backend import Outcome, optimise
from solver.channel import Channel
from solver.lots.models.formulation import Formulation, Slot, Values
from solver.lots.models.solving import F, note_overfull_stores, seconds_to_use, solution
from solver.lots.problem import LotsProblem
from solver.lots.rules import OWED_TOLERANCE
from solver.lots.testing import follow_lots
from solver.messages import Finding, Message
from solver.result import Options

STEP_GAP = 1e-4
RESERVE = 0.05  # Of a relaxed step's minutes, as fractional setups take less than real ones.
STEPS_BACK = (1, 3, 9)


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
        for number, step in enumerate(self.steps):
            self.channel.phase(
                Message("Step {number} of {count}", number=number + 1, count=len(self.steps))
            )
            self._set_relaxed(step, False)
            # One share is kept back, for reopening steps.
            values = self._solve(shares=len(self.steps) - number + 1)
            if values is None:
                self._note_if_out_of_time(number)
                return None
            if short is not None:
                values = self._reopen_while_short(number, values, short)
            short = self._short(values)
            settled = [slot for own in self.steps[: number + 1] for slot in own]
            self._fix(step, values)
            if self.reports:
                self._report(values, settled)
        return values

    def _solve(self, shares: int) -> Values | None:
        """Take one of `shares` of the time left, and double that while there is no solution."""
        seconds = max(seconds_to_use(self.channel) - self.spare, 0) / shares
        outcome = Outcome(solved=False, optimal=False, infeasible=False, bound=None)
        while not (outcome.solved or outcome.infeasible) and seconds_to_use(self.channel):
            seconds = min(seconds, seconds_to_use(self.channel))
            outcome = optimise(self.formulation.model, seconds, gap=STEP_GAP)
            seconds = 2 * seconds + 0.1
        if outcome.infeasible:
            note_overfull_stores(self.channel)
        return solution(self.formulation.model) if outcome.solved else None

    def _reopen_while_short(self, number: int, values: Values, short: float) -> Values:
        """If the relaxed model promised too much, solve the step again with earlier ones freed."""
        model = self.formulation.model
        reopened: list[Slot] = []
        for back in sorted({min(back, number) for back in STEPS_BACK}):
            if self._short(values) <= short + OWED_TOLERANCE:
                break
            reopened = [slot for step in self.steps[number - back : number] for slot in step]
            for slot in reopened:
                for setup in self.formulation.setups[slot]:
                    setup.lb, setup.ub = 0, 1
            model.start = list(zip(model.vars, values, strict=True))
            again = self._solve(shares=len(self.steps) - number + (back < number))
            if again is not None and self._short(again) <= self._short(values):
                values = again
        self._fix(reopened, values)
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
        plan = self.formulation.plan(values, settled)
        unfinished = len(settled) < len(self.formulation.slots)
        self.channel.report(follow_lots(self.channel.plant, plan) if unfinished else plan)
