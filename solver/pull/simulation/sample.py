"""What a simulation saw of one item, and the service that any reorder point would have given."""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from solver.arrays import Floats
from solver.pull.simulation.kernels import poisson_at_most

RUNS = 20
STUDENT_T = 2.093  # Two-sided 95%, for RUNS - 1 degrees of freedom.


@dataclass(frozen=True, eq=False)
class Sample:
    """Demand from release to delivery: `counts[run, k]` orders saw `demands[k]`.

    With `expected`, each value is the mean of a Poisson variable, and not a draw of it.
    """

    demands: Floats
    counts: Floats
    expected: bool

    @cached_property
    def orders(self) -> float:
        return float(self.counts.sum())

    @cached_property
    def _shares(self) -> Floats:
        return self.counts.sum(axis=0) / self.orders

    def _covered(self, point: int) -> Floats:
        if point < 0:
            return np.zeros(len(self.demands))
        if self.expected:
            return poisson_at_most(point, self.demands)
        return (self.demands <= point).astype(float)

    def level(self, point: int) -> float:
        return min(1.0, float(self._shares @ self._covered(point)))

    def interval(self, point: int) -> tuple[float, float]:
        """A 95% confidence interval for the level, from a sample of RUNS runs.

        Orders close in time share their luck, but runs do not, so the spread is between runs.
        """
        covered = self._covered(point)
        level = min(1.0, float(self._shares @ covered))
        residuals = self.counts @ (covered - level)
        half = STUDENT_T * math.sqrt(RUNS / (RUNS - 1) * (residuals @ residuals)) / self.orders
        if not self.expected:  # No miss in n orders still leaves a chance of 3 in n.
            half = max(half, 3 / self.orders)
        return max(0.0, level - half), min(1.0, level + half)

    def point_for(self, target: float, confirmed: bool = False) -> float:
        """Where the level, or its interval's low end if `confirmed`, crosses the target.

        The ceiling is the lowest reorder point that will do. The fraction guides a search.
        """

        @cache
        def reached(point: int) -> float:
            return self.interval(point)[0] if confirmed else self.level(point)

        quantile = np.searchsorted(np.cumsum(self._shares)[:-1], target)
        low, high, step = int(self.demands[quantile]) - 1, int(self.demands[quantile]), 1
        most = self.demands[-1] + self.expected * 10 * (1 + math.sqrt(self.demands[-1]))
        while reached(high) < target:
            if high > most:
                return float(math.ceil(most))  # Too few orders to confirm any point.
            low, high, step = high, high + step, 2 * step
        while low >= 0 and reached(low) >= target:
            low, high, step = max(-1, low - step), low, 2 * step
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if reached(middle) < target else (low, middle)
        rise = reached(high) - reached(low)
        return high - (min(0.999, (reached(high) - target) / rise) if rise > 0 else 0.0)

    def fill_rate(self, point: int, lot: float) -> float:
        """The share of units served from stock.

        The k-th unit of a lot is in time if demand until its delivery is below `point` + k.
        """
        units = max(1, round(lot))
        late, first = 0.0, 0
        while first < units:
            width = min(1 + first // 16 * 2, units - first)  # The tail is flat: take it in strides.
            missed = 1 - self.level(point + first + width // 2)
            late, first = late + width * missed, first + width
            if missed < 1e-6:
                break
        return 1 - late / units
