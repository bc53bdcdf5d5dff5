"""The long-run service of two items, from the Markov chain of the rules. No simulation."""

import math

import numpy as np

SIZE = 60


def _arrivals(rate):
    """From each count of units to each other, in one pitch."""
    chances = [math.exp(k * math.log(rate) - rate - math.lgamma(k + 1)) for k in range(SIZE)]
    return sum(chance * np.eye(SIZE, k=k) for k, chance in enumerate(chances))


def lead_time_demand(rates, lots, points=None):
    """For each item, the chance of each demand from release to delivery.

    A state is the units that each item is below its maximum stock. With `points` the rule is
    first-stockout; without, the first item has priority.
    """
    below = np.indices((SIZE, SIZE))
    waiting = [below[i] >= lots[i] for i in (0, 1)]
    first = waiting[0].copy()
    if points is not None:
        cover = [(points[i] + lots[i] - below[i]) / rates[i] for i in (0, 1)]
        first &= ~waiting[1] | (cover[0] <= cover[1])
    made = [first, waiting[1] & ~first]
    across, down = _arrivals(rates[0]), _arrivals(rates[1])
    # Even over the places in a lot, as it stays.
    state = (~waiting[0] & ~waiting[1]) / (lots[0] * lots[1])
    for _ in range(5000):
        served = [np.roll(state * made[i], -lots[i], axis=i) for i in (0, 1)]
        state, before = across.T @ (state * ~(made[0] | made[1]) + sum(served)) @ down, state
        state /= state.sum()
        if np.abs(state - before).sum() < 1e-8:
            break
    demand = [served[0].sum(axis=1) @ across, served[1].sum(axis=0) @ down]
    return [chances / chances.sum() for chances in demand]
