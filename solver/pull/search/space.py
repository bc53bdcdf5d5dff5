"""The policies that a search may choose from, given lot limits and the planner's pins."""

import math
from dataclasses import dataclass, replace

import numpy as np

from solver.arrays import Floats
from solver.pull.evaluate import produced
from solver.pull.plan import PRIORITY, ItemPolicy, PullPlan
from solver.pull.problem import TOLERANCE, PullProblem
from solver.pull.simulation.load import settles

LONGEST_PITCH = 1e7  # Minutes: decades.
MOST_DAYS_IN_A_LOT = 1e5


@dataclass(frozen=True, eq=False)
class Candidate:
    """A policy but for its reorder points, which follow from a simulation."""

    pitch: float
    lots: Floats
    order: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Space:
    problem: PullProblem
    least: Floats  # Lot sizes.
    most: Floats
    pinned_points: Floats  # NaN where free.
    pinned_pitch: float | None = None
    start: PullPlan | None = None  # Its pins are carried into every plan.

    @classmethod
    def unlimited(cls, problem: PullProblem) -> "Space":
        most = np.ceil(problem.demand * MOST_DAYS_IN_A_LOT)
        return cls(problem, np.ones(len(most)), most, np.full(len(most), np.nan))

    @classmethod
    def of(cls, problem: PullProblem, start: PullPlan | None = None) -> "Space":
        free = cls.unlimited(problem)
        least, most = np.maximum(problem.min_lot, 1), np.minimum(problem.max_lot, free.most)
        if problem.whole_units:
            least, most = np.ceil(least - TOLERANCE), np.floor(most + TOLERANCE)
        most = np.maximum(least, most)
        for row in start.items if start else ():
            index = problem.position.get(row.item)
            if index is not None and row.lot_pinned:
                least[index] = most[index] = row.lot_size
            if index is not None and row.point_pinned:
                free.pinned_points[index] = row.reorder_point
        pitch = start.pitch if start and start.pitch_pinned else None
        return replace(free, least=least, most=most, pinned_pitch=pitch, start=start)

    @property
    def weight(self) -> Floats:
        """Holding costs, with a little for an item that has none, to keep its lot finite."""
        holding = self.problem.holding
        return np.maximum(holding, 1e-4 * (holding.max() or 1.0))

    def largest_lots(self, pitch: float) -> Floats:
        return np.minimum(self.problem.full_lots(pitch), self.most)

    def allows(self, pitch: float, lots: Floats) -> bool:
        fits = (lots >= self.least) & (lots > 0) & (lots <= self.largest_lots(pitch))
        fits &= pitch > 0
        return bool(fits.all()) and settles(self.problem.demand_per_pitch(pitch), lots)

    def tight_pitch(self, lots: Floats) -> float:
        return self.pinned_pitch or self.problem.shortest_pitch(lots)

    def workable_pitches(self) -> Floats:
        """Ascending, at which the largest lots keep up. Whole units leave gaps between them."""
        if self.pinned_pitch is not None:
            pitches = np.array([self.pinned_pitch])
        else:
            shortest = self.problem.shortest_pitch(self.least)
            steps = math.ceil(math.log(max(LONGEST_PITCH / shortest, 2)) / 0.01)
            pitches = np.geomspace(shortest, max(LONGEST_PITCH, 2 * shortest), steps)
            pitches = np.unique([self.tight_pitch(self.largest_lots(p)) for p in pitches])
        return pitches[[self.allows(pitch, self.largest_lots(pitch)) for pitch in pitches]]

    def promising_pitches(self, low: float, high: float, count: int) -> list[float]:
        """Up to `count` workable pitches at which the load is lower than at any shorter one.

        With whole units the load climbs with the pitch, and drops where one more unit of an item
        fits. Only the foot of a drop is worth simulating.
        """
        if self.pinned_pitch is not None:
            return [self.pinned_pitch]
        problem, grid = self.problem, [np.geomspace(low, high, 100)]
        first, last = self.largest_lots(low), self.largest_lots(high)
        for index in np.flatnonzero(last - first < 50) if problem.whole_units else ():
            lots = np.arange(first[index], last[index] + 1)
            grid.append(problem.setup_minutes[index] + lots * problem.unit_minutes[index])
        found, least_load = [], 1.0
        for pitch in np.unique(np.clip(np.concatenate(grid), low, high)):
            lots = self.largest_lots(pitch)
            pitch = self.tight_pitch(lots)
            if self.allows(pitch, lots) and problem.load(pitch, lots) < least_load:
                found.append(pitch)
                least_load = problem.load(pitch, lots)
        return found[:: max(1, math.ceil(len(found) / count))]

    def candidate(self, plan: PullPlan) -> Candidate | None:
        """None if the plan lies outside this space."""
        rows = produced(self.problem, plan)
        order = tuple(self.problem.position[row.item] for row in rows)
        lots = np.zeros(len(self.least))
        lots[list(order)] = [row.lot_size for row in rows]
        return Candidate(plan.pitch, lots, order) if self.allows(plan.pitch, lots) else None

    def plan(self, candidate: Candidate, points: Floats, rule: str = PRIORITY) -> PullPlan:
        before = {row.item: row for row in self.start.items} if self.start else {}
        points = np.where(np.isnan(self.pinned_points), np.ceil(points), self.pinned_points)
        rows = []
        for index in candidate.order:
            item = self.problem.items[index]
            row = before.get(item, ItemPolicy(item, 0.0, 0))
            lot, point = float(candidate.lots[index]), int(points[index])
            rows.append(replace(row, lot_size=lot, reorder_point=point))
        for item in self.problem.dormant:
            row = before.get(item, ItemPolicy(item, 0.0, 0))
            lot, point = row.lot_size * row.lot_pinned, row.reorder_point * row.point_pinned
            rows.append(replace(row, lot_size=lot, reorder_point=point))
        return PullPlan(candidate.pitch, rule, tuple(rows), self.pinned_pitch is not None)


def ranked(index: Floats) -> tuple[int, ...]:
    """The items, the highest index first."""
    return tuple(np.argsort(-index, kind="stable").tolist())
