"""Which strategies a shop gets, and for how long."""

from collections.abc import Callable, Mapping

import numpy as np

from solver.channel import Channel
from solver.flow.kernels.arrays import seed_kernels
from solver.flow.plan import FlowPlan, Operation
from solver.flow.problem import Shop
from solver.flow.search import any_shop, plain_line, roomy_shop
from solver.flow.search.walk import Walk
from solver.flow.timing import Step
from solver.messages import Message

Strategy = Callable[[Walk, FlowPlan, float], None]

TRIAL_SHARE = 0.03  # Of the time, for each strategy's trial.
EARLY_SHARE = 0.15
LONGEST_TRIAL_SECONDS = 5.0
FEW_JOBS = 16
REPORTING_SECONDS = 0.4


def search(channel: Channel, shop: Shop, pinned: Mapping[Step, Operation], rank: int) -> None:
    """A short trial of each strategy that suits the shop, then the rest of the time for the best.

    A small shop's rounds end early, so there the strategies take turns from the best schedule.
    """
    walk = begin_walk(channel, shop, pinned, channel.best.plan, rank)
    strategies, reached = _strategies(walk), {}
    for strategy in strategies:
        walk.record = np.inf
        seconds = min(TRIAL_SHARE * channel.seconds_left(), LONGEST_TRIAL_SECONDS)
        strategy(walk, channel.best.plan, seconds)
        reached[strategy] = walk.record
        channel.phase(Message("Improving the schedule"))
    strategies.sort(key=reached.__getitem__)
    # A long round pays off only near its end, so a planner who stops early gets this one.
    strategies[0](walk, channel.best.plan, EARLY_SHARE * channel.seconds_left())
    while channel.seconds_left() > 2 * REPORTING_SECONDS:
        for strategy in strategies:
            seconds = 0.99 * channel.seconds_left() - REPORTING_SECONDS
            if seconds > 0:
                strategy(walk, channel.best.plan, seconds)


def fit_pins(
    channel: Channel, shop: Shop, pinned: Mapping[Step, Operation], plan: FlowPlan, seconds: float
) -> FlowPlan:
    """The schedule in which pins are least late."""
    walk = begin_walk(channel, shop, pinned, plan, 0)
    listing = walk.by_time(*walk.read(plan))
    for heat in (0.25, 1.0, 4.0, 16.0):
        listing = any_shop.anneal(walk, listing, seconds / 4, heat, 0.1, any_shop.SINGLE_SHARE)
        if walk.pins_hold():
            break
    return walk.plan()


def begin_walk(
    channel: Channel, shop: Shop, pinned: Mapping[Step, Operation], plan: FlowPlan, rank: int
) -> Walk:
    seed_kernels(int(np.random.default_rng([channel.options.seed, rank]).integers(2**31)))
    return Walk(channel, shop, pinned, plan)


def _strategies(walk: Walk) -> list[Strategy]:
    """The likeliest first."""
    chosen: list[Strategy] = []
    if plain_line.is_plain_line(walk):
        chosen.append(plain_line.one_order)
    if roomy_shop.is_roomy(walk):
        uniform = roomy_shop.is_uniform(walk)
        chosen.append(roomy_shop.from_both_ends if uniform else roomy_shop.by_arrival)
    if not chosen or roomy_shop.by_arrival in chosen or 0 < min(walk.shop.slots) < np.inf:
        chosen.append(any_shop.whole_jobs)
    if walk.jobs <= FEW_JOBS or walk.pinned:
        chosen.append(any_shop.single_operations)
    return chosen
