"""Strategies on the list of operations. They keep to every rule, pins included."""

import numpy as np

from solver.flow.kernels.anneal import Listing, anneal_listing
from solver.flow.plan import FlowPlan
from solver.flow.search.walk import Walk, between

# Temperatures and the margin are shares of a typical operation.
HOT, COLD, POLISH = 0.18, 0.035, 0.06
MARGIN = 0.15
SINGLE_SHARE = 0.35
SWEEPS = 200  # Steps for each pair of operations, beyond which starting afresh does better.
STEP_SECONDS = 2e-8  # For each operation, roughly.


def whole_jobs(walk: Walk, plan: FlowPlan, seconds: float) -> None:
    """Settle one order of jobs, and only then let single operations overtake."""
    starts, machines = walk.read(plan)
    # Work that is pinned from the outset keeps its order, which may differ by stage.
    free = walk.shop.visits & (walk.arrays.pin < 0)
    under_way = starts < starts[free].min(initial=np.inf)
    turn = np.argsort(walk.job_order(starts))[:, None] + starts.max() + 1
    listing = walk.by_time(np.where(under_way, starts, turn), machines)
    heat = _heat(walk, seconds)
    listing = anneal(walk, listing, 0.95 * seconds, heat * HOT, heat * COLD, 0.0)
    polish(walk, listing, 0.05 * seconds)


def single_operations(walk: Walk, plan: FlowPlan, seconds: float) -> None:
    """Order is free by stage from the outset: best for small shops, and around pins."""
    heat = _heat(walk, seconds) ** 2
    listing = walk.by_time(*walk.read(plan))
    anneal(walk, listing, seconds, 1.6 * heat * HOT, 1.6 * heat * COLD, SINGLE_SHARE)


def polish(walk: Walk, listing: Listing, seconds: float) -> None:
    heat = _heat(walk, seconds) * min(1.0, 50 / walk.operations)
    anneal(walk, listing, seconds, heat * POLISH, heat * POLISH / 5, 0.8)


def anneal(
    walk: Walk, now: Listing, seconds: float, hot: float, cold: float, single_share: float
) -> Listing:
    trial, best = (Listing(now.order.copy(), now.choice.copy()) for _ in range(2))
    record = np.inf
    for progress, steps in walk.cooling(seconds, SWEEPS * walk.operations**2):
        temperature = walk.unit * between(hot, cold, progress)
        setting = temperature, steps, single_share, walk.unit * MARGIN
        record = anneal_listing(walk.arrays, walk.floor, now, trial, best, record, *setting)
        if walk.time_to_show(record):
            walk.offer(best)
    walk.offer(best)
    return best


def _heat(walk: Walk, seconds: float) -> float:
    """Below 1 where time is too short to rebuild the order that full heat would melt."""
    steps = seconds / (STEP_SECONDS * walk.operations)
    return min(1.0, max(0.02, (steps / (100 * walk.jobs**2)) ** 0.5))
