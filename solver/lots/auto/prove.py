"""Proves a bound on the cost, or on the shortage, with the model of the whole plant."""

import time
from collections.abc import Callable, Sequence

from solver import backend
from solver.lots.auto.desk import Desk
from solver.lots.auto.mip.linear import Terms
from solver.lots.auto.mip.model import LotModel
from solver.lots.auto.mip.whole import is_exact, whole_model
from solver.lots.rules import OWED_TOLERANCE

MOST_SETUPS = 60_000  # A larger model would not finish its first LP.
NEARLY_PROVEN = 0.05  # Within this gap, more time on the proof is worth more than on the plan.


def prove(desk: Desk, seconds: float, seconds_if_close: float) -> None:
    """Ends the whole solve if it proves the best plan unbeatable."""
    if desk.traits.setups > MOST_SETUPS:
        return
    began, least_short = time.monotonic(), 0.0

    def is_time_up(bound: float) -> bool:
        close = desk.best.objective - bound <= NEARLY_PROVEN * desk.best.objective
        return time.monotonic() - began > (seconds_if_close if close else seconds)

    if not desk.best.valid:
        settled = _prove_shortage(desk, seconds)
        least_short = desk.channel.least_short
        if least_short and not settled:
            return
    if desk.repairing:
        return
    model = whole_model(
        desk.traits, desk.best_draft(), desk.solver, desk.new_seed(), least_short > 0
    )
    if least_short:
        model.at_most(model.shortage, least_short * (1 + 1e-9) + 1e-7)

    def on_bound(bound: float) -> bool:
        if not least_short:
            desk.channel.prove_bound(bound)
        return is_time_up(bound)

    outcome = _solve(desk, model, model.cost, seconds_if_close, on_bound)
    if least_short and outcome.optimal and _gives_plans(desk):
        desk.channel.finish()


def _prove_shortage(desk: Desk, seconds: float) -> bool:
    """Whether the least shortage is known exactly."""
    model = whole_model(desk.traits, desk.best_draft(), desk.solver, desk.new_seed(), True)

    def on_bound(bound: float) -> bool:
        if bound > OWED_TOLERANCE:
            desk.channel.prove_shortage(bound)
        return desk.best.valid

    return _solve(desk, model, model.shortage, seconds, on_bound).optimal and _gives_plans(desk)


def _gives_plans(desk: Desk) -> bool:
    return is_exact(desk.traits) and desk.held.is_nothing


def _solve(
    desk: Desk, model: LotModel, objective: Terms, seconds: float, on_bound: Callable[[float], bool]
) -> backend.Outcome:
    def on_solution(solution: Sequence[float]) -> None:
        if _gives_plans(desk):
            desk.report(model.draft(solution))

    model.minimise(objective)
    if is_exact(desk.traits) and model.start:
        model.model.start = model.start
    if desk.best.valid:  # The other processes look for plans.
        backend.set_highs_options(model.model, **PROOF)
    seconds = min(seconds, desk.seconds_left())
    outcome = backend.optimise(model.model, seconds, on_solution=on_solution, on_bound=on_bound)
    if outcome.solved:
        on_solution(model.solution())
    if outcome.bound is not None:
        on_bound(outcome.bound)
    return outcome


PROOF = dict(mip_heuristic_run_feasibility_jump=False)
