"""Each item's cheapest plan by itself, at given prices for minutes (Wagner and Whitin).

A run meets the demand of its own period and of some that follow.
"""

import numpy as np

from solver.arrays import Floats
from solver.lots.auto.traits import Traits


class ItemPlans:
    """Arrays of runs are item by first period by last period, with or without machine in front."""

    def __init__(self, traits: Traits) -> None:
        self.traits = traits
        stocking = traits.problem.stocking
        demand = np.diff(traits.ordered, axis=1, prepend=0)
        self.items, self.periods = demand.shape
        self.later = np.triu(np.ones((self.periods, self.periods), bool))
        kept = np.cumsum(stocking.holding_cost, axis=1) - stocking.holding_cost
        met = demand[:, None, :] * self.later
        self.units = np.cumsum(met, axis=2)
        self.holding = np.cumsum(met * (kept[:, None, :] - kept[:, :, None]), axis=2)
        left_over = np.maximum(stocking.initial[:, None] - np.cumsum(stocking.demand, axis=1), 0)
        self.constant = float((left_over * stocking.holding_cost).sum())
        bought = stocking.buy_in_cost[:, None] * self.units[:, 0] + self.holding[:, 0]
        self.buying = np.where(stocking.may_buy[:, None] | (self.units[:, 0] <= 0), bought, np.inf)

    def run_costs(self, prices: Floats) -> Floats:
        making, minute = self.traits.problem.making, prices[:, None, :]
        setup = making.setup_cost + making.setup_time[..., None] * minute
        unit = making.unit_cost + making.time_per_unit[..., None] * minute
        setup = np.where(self.traits.usable[..., None], setup, np.inf)
        return np.where(
            self.later, setup[..., None] + unit[..., None] * self.units + self.holding, np.inf
        )

    def forward(self, runs: Floats) -> tuple[Floats, np.ndarray]:
        """The cost of meeting the first n periods, and the period of the last run; -1: bought."""
        cheapest = self._cheapest(runs)
        cost, last = np.zeros((self.items, self.periods + 1)), np.zeros_like(self.buying, int)
        for end in range(self.periods):
            ways = np.c_[self.buying[:, end], cost[:, : end + 1] + cheapest[:, : end + 1, end]]
            cost[:, end + 1], last[:, end] = ways.min(axis=1), ways.argmin(axis=1) - 1
        return cost, last

    def regret(self, prices: Floats) -> Floats:
        """Machine by item by period: what the best plan with a run there costs more."""
        runs = self.run_costs(prices)
        return (runs + self.around(runs)).min(axis=3)

    def around(self, runs: Floats) -> Floats:
        """The cost of the periods before and after each run, less that of the best whole plan."""
        before, _ = self.forward(runs)
        cheapest, after = self._cheapest(runs), np.zeros_like(before)
        for first in reversed(range(self.periods)):
            after[:, first] = (cheapest[:, first, first:] + after[:, first + 1 :]).min(axis=1)
        return before[:, :-1, None] + after[:, None, 1:] - before[:, -1:, None]

    def _cheapest(self, runs: Floats) -> Floats:
        return np.where(self.later & (self.units <= 0), 0, runs.min(axis=0))

    def plan(self, item: int, runs: Floats, last: np.ndarray) -> dict[tuple[int, int], float]:
        """Minutes by machine and period."""
        making, minutes, end = self.traits.problem.making, {}, self.periods - 1
        while end >= 0 and (first := int(last[item, end])) >= 0:
            if (units := self.units[item, first, end]) > 0:
                m = int(runs[:, item, first, end].argmin())
                minutes[m, first] = (
                    making.setup_time[m, item] + units * making.time_per_unit[m, item]
                )
            end = first - 1
        return minutes
