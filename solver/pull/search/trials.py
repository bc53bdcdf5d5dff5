"""Costing candidates by simulation, on a search's own random numbers."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from solver.pull.problem import Floats
from solver.pull.search.space import Candidate, Space
from solver.pull.simulation.load import warm_up
from solver.pull.simulation.priority import Seed, simulate_priority

MISSED_PIN = 1000  # What a unit above a pinned reorder point counts for.


class Trials:
    def __init__(self, space: Space, seed: Seed) -> None:
        self.space = space
        self.seed = (1, *seed)  # The evaluator's starts with 0.
        self.draws = 0
        # A quick look: enough for a few hundred orders of most items.
        self.short = 50_000 + 2_000 * len(space.problem.items)

    def fresh_seed(self) -> Seed:
        self.draws += 1
        return (*self.seed, self.draws)

    def length(self, candidate: Candidate, effort: float) -> int:
        """In pitches. A queue that is slow to settle needs longer for the same precision."""
        rate = self.space.problem.demand_per_pitch(candidate.pitch)
        return int(max(effort * self.short, 5 * warm_up(rate, candidate.lots)))

    def points(self, candidate: Candidate, effort: float = 1) -> Floats:
        """Fractional reorder points: see `Sample.point_for`."""
        problem = self.space.problem
        samples = simulate_priority(
            problem.demand_per_pitch(candidate.pitch),
            candidate.lots,
            candidate.order,
            self.length(candidate, effort),
            self.fresh_seed(),
        )
        return np.array([s.point_for(t) for s, t in zip(samples, problem.target, strict=True)])

    def cost(self, candidate: Candidate, effort: float = 1) -> float:
        if not self.space.allows(candidate.pitch, candidate.lots):
            return math.inf
        points = self.points(candidate, effort) + 0.5  # Rounding up adds half a unit on average.
        return float(self.space.weight @ (candidate.lots + charged(self.space, points)))


def charged(space: Space, points: Floats, items: list[int] | slice = slice(None)) -> Floats:
    """Reorder points as a search pays for them: a pinned one is fixed, and dear to exceed."""
    pinned = space.pinned_points[items]
    return np.where(np.isnan(pinned), points, pinned + MISSED_PIN * np.maximum(points - pinned, 0))


def race(cost: Callable[[Candidate, float], float], field: Iterable[Candidate]) -> Candidate:
    """Keep the better third and look three times as long, until one is left."""
    runners, effort = list(field), 1
    while len(runners) > 1:
        runners.sort(key=lambda candidate: cost(candidate, effort))
        runners, effort = runners[: math.ceil(len(runners) / 3)], 3 * effort
    return runners[0]
