"""Lots for a pitch, by the square-root rule."""

import math
from collections.abc import Iterator

import numpy as np

from solver.arrays import Floats
from solver.pull.search.golden import golden_section
from solver.pull.search.space import Candidate, Space, ranked
from solver.pull.search.trials import Trials


def full_pitches(space: Space, pitch: float) -> Candidate:
    """The paper's policy: lots fill the pitch, and holding cost × demand ranks the items."""
    lots = space.largest_lots(pitch)
    return Candidate(
        space.tight_pitch(lots), lots, ranked(space.problem.holding * space.problem.demand)
    )


def part_filled(space: Space, pitch: float, spare: float) -> Candidate:
    """The cheapest lots that leave idle `spare` of the pitches that the largest lots would.

    For a given number of orders, stock costs least with lots in proportion to
    √(demand ÷ holding cost). Every order takes one pitch, so the dearest lot should go first.
    """
    problem, largest = space.problem, space.largest_lots(pitch)
    load = 1 - spare * (1 - problem.load(pitch, largest))
    shape = np.sqrt(problem.demand / space.weight)
    low, high, lots = 0.5 / shape.max(), 2 * (largest / shape).max(), largest
    while high > low * 1.001:
        scale = math.sqrt(low * high)
        trial = np.clip(np.round(scale * shape), space.least, largest)
        if problem.load(pitch, trial) <= load + 1e-12:
            high, lots = scale, trial
        else:
            low = scale
    # A pinned reorder point cannot give way, so its item starts at the top.
    urgency = np.where(np.isnan(space.pinned_points), space.weight * lots, np.inf)
    return Candidate(space.tight_pitch(lots), lots, ranked(urgency))


def spare_share(space: Space, candidate: Candidate) -> float:
    """The inverse of `part_filled`."""
    load, pitch = space.problem.load, candidate.pitch
    return (1 - load(pitch, candidate.lots)) / (1 - load(pitch, space.largest_lots(pitch)))


def best_at(trials: Trials, pitch: float) -> tuple[float, Candidate]:
    """The cost and lots of the best share of idle pitches."""
    tried: dict[bytes, tuple[float, Candidate]] = {}

    def cost(log_spare: float) -> float:
        candidate = part_filled(trials.space, pitch, math.exp(log_spare))
        key = candidate.lots.tobytes()
        if key not in tried:
            tried[key] = trials.cost(candidate), candidate
        return tried[key][0]

    cost(0)
    golden_section(cost, math.log(0.02), 0, within=0.4)
    return min(tried.values(), key=lambda found: found[0])


def scan(trials: Trials, pitches: Floats) -> Iterator[tuple[float, Candidate]]:
    """`best_at` ever wider steps through the pitches, until the cost is clearly rising."""
    least, position = math.inf, 0
    while position < len(pitches):
        cost, candidate = best_at(trials, pitches[position])
        yield cost, candidate
        least = min(least, cost)
        if position > 30 and cost > 1.15 * least:
            return
        position += 1 + position // 3
