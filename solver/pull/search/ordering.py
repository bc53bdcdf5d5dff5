"""A better priority order, found a few neighbours at a time.

A set of items takes the same pitches in whatever order it is served. So reordering neighbours
changes nothing above or below them, and their best order follows from a recursion over subsets.
"""

import math
from dataclasses import replace
from typing import NamedTuple

from solver.arrays import Floats
from solver.pull.search.space import Candidate
from solver.pull.search.trials import Trials, charged
from solver.pull.simulation.kernels import Bits
from solver.pull.simulation.priority import Run

WINDOW = 4
STRIDE = 2
SLACK_WORTH = 0.01  # Between equal reorder points, prefer the one with more to spare.


class Served(NamedTuple):
    """Items in order, the cost of their reorder points, and the pitches that they leave."""

    cost: float
    order: tuple[int, ...]
    free: Bits


def reorder(
    trials: Trials, candidate: Candidate, margins: Floats, effort: float
) -> tuple[float, Candidate]:
    """One pass from the top. Each place must beat its service level by its entry in `margins`."""
    space, pitches = trials.space, trials.length(candidate, effort)
    run = Run(trials.rate(candidate), candidate.lots, pitches, trials.fresh_seed())
    weight, releases = space.weight, {}

    def then(served: Served, item: int) -> Served:
        if item not in releases:
            releases[item] = run.releases(item)
        free = served.free.copy()
        sample = run.sample(item, run.serve(free, releases[item]))
        target = space.problem.target[item]
        point = sample.point_for(min(target + margins[len(served.order)], (1 + target) / 2))
        units = math.ceil(point) + SLACK_WORTH * (point - math.ceil(point))
        cost = served.cost + weight[item] * float(charged(space, units, item))
        return Served(cost, (*served.order, item), free)

    served, waiting = Served(0.0, (), run.all_free()), list(candidate.order)
    while waiting:
        window = waiting[:WINDOW]
        best = {frozenset[int](): served}
        for size in range(len(window)):
            for subset in [subset for subset in best if len(subset) == size]:
                for item in (item for item in window if item not in subset):
                    option, key = then(best[subset], item), subset | {item}
                    if key not in best or option.cost < best[key].cost:
                        best[key] = option
        order = best[frozenset(window)].order[len(served.order) :]
        settled = order if len(window) == len(waiting) else order[:STRIDE]
        served, waiting = best[frozenset(settled)], [*order[len(settled) :], *waiting[WINDOW:]]
        for item in settled:
            del releases[item]
    return served.cost + float(weight @ candidate.lots), replace(candidate, order=served.order)
