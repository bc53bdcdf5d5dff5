"""Proves a bound on the cost, or on the shortage, with the model of the whole plant."""

import time
from collections.abc import Callable, Sequence

from solver import backend
from solver.lots.auto.desk import Desk
from solver.lots.auto.mip.linear import Terms
from solver.lots.auto.mip.model import LotModel
from solver.lots.auto.mip.prices import can_price
from solver.lots.auto.mip.whole import is_exact, whole_model
from solver.lots.rules import OWED_TOLERANCE

MOST_SETUPS = 40_000  # A larger model would take too much memory, and too long for its first LP.
MOST_SETUPS_IF_PRICED = 4000  # A larger model would not get past the bound from prices.
# Within the first gap the proof is worth three times as long, and within the second all the time.
CLOSE, NEARLY_PROVEN = 0.06, 0.015


def prove(desk: Desk, seconds: float, most_seconds: float) -> None:
    """Ends the whole solve if it proves the best plan unbeatable."""
    priced = desk.best.valid and can_price(desk.traits)
    if desk.traits.setups > (MOST_SETUPS_IF_PRICED if priced else MOST_SETUPS):
        return
    began, least_short = time.monotonic(), 0.0

    def is_time_up(bound: float) -> bool:
        gap = 1 - max(bound, desk.channel.bound or 0) / max(desk.best.objective, 1e-9)
        can_close = gap <= NEARLY_PROVEN and _gives_plans(desk)
        allowed = most_seconds if can_close else 3 * seconds if gap <= CLOSE else seconds
        return time.monotonic() - began > allowed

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

    outcome = _solve(desk, model, model.cost, most_seconds, on_bound)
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
    if not desk.traits.order_matters:
        # These bounds come from a large tree, which each restart would throw away.
        backend.set_highs_options(model.model, mip_allow_restart=False, mip_pscost_minreliable=2)
    if is_exact(desk.traits) and model.start:
        model.model.start = model.start
    seconds = min(seconds, desk.seconds_left())
    outcome = backend.optimise(model.model, seconds, on_solution=on_solution, on_bound=on_bound)
    if outcome.solved:
        on_solution(model.solution())
    if outcome.bound is not None:
        on_bound(outcome.bound)
    return outcome
