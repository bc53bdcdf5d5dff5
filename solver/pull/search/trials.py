"""Costing candidates by simulation, on a search's own random numbers."""

import math
from functools import partial

import numpy as np

from solver.arrays import Floats
from solver.pull.plan import PRIORITY
from solver.pull.search.space import Candidate, Space
from solver.pull.simulation.load import warm_up
from solver.pull.simulation.priority import Seed, simulate_priority
from solver.pull.simulation.sample import Sample
from solver.pull.simulation.stockout import simulate_first_stockout

MISSED_PIN = 1000  # What a unit above a pinned reorder point counts for.


class Trials:
    def __init__(self, space: Space, seed: Seed, rule: str = PRIORITY) -> None:
        self.space = space
        self.rule = rule
        self.seed = (1, *seed)  # The evaluator's starts with 0.
        self.draws = 0
        # A quick look: enough for a few hundred orders of most items.
        self.short = 50_000 + 2_000 * len(space.problem.items)

    def fresh_seed(self) -> Seed:
        self.draws += 1
        return (*self.seed, self.draws)

    def rate(self, candidate: Candidate) -> Floats:
        return self.space.problem.demand_per_pitch(candidate.pitch)

    def length(self, candidate: Candidate, effort: float) -> int:
        """In pitches. A queue that is slow to settle needs longer for the same precision."""
        return int(max(effort * self.short, 5 * warm_up(self.rate(candidate), candidate.lots)))

    def simulate(
        self, candidate: Candidate, pitches: int, runs: int = 1, points: Floats | None = None
    ) -> list[Sample]:
        """Under first-stockout and without `points`, all items are reordered at equal cover."""
        rate, lots, seed = self.rate(candidate), candidate.lots, self.fresh_seed()
        if self.rule == PRIORITY:
            return simulate_priority(rate, lots, candidate.order, pitches, seed, runs)
        points = np.zeros(len(lots)) if points is None else points
        return simulate_first_stockout(rate, lots, points, pitches, seed, runs)

    def points(self, samples: list[Sample], confirmed: bool = False) -> Floats:
        """Fractional reorder points: see `Sample.point_for`."""
        pairs = zip(samples, self.space.problem.target, strict=True)
        return np.array([s.point_for(target, confirmed) if s.orders else 0 for s, target in pairs])

    def cost(self, candidate: Candidate, effort: float = 1) -> float:
        if not self.space.allows(candidate.pitch, candidate.lots):
            return math.inf
        samples = self.simulate(candidate, self.length(candidate, effort))
        points = self.points(samples)
        rounding = 0.5 * np.isnan(self.space.pinned_points)  # What rounding up adds on average.
        return float(self.space.weight @ (candidate.lots + charged(self.space, points) + rounding))

    def race(self, runners: list[Candidate], effort: float) -> Candidate:
        """Keep the better third and look three times as long, until one is left."""
        while len(runners) > 1:
            runners = sorted(runners, key=partial(self.cost, effort=effort))
            runners, effort = runners[: math.ceil(len(runners) / 3)], 3 * effort
        return runners[0]


def charged(space: Space, points: Floats | float, items: int | slice = slice(None)) -> Floats:
    """Reorder points as a search pays for them: a pinned one is fixed, and dear to exceed."""
    pinned = space.pinned_points[items]
    return np.where(np.isnan(pinned), points, pinned + MISSED_PIN * np.maximum(points - pinned, 0))
