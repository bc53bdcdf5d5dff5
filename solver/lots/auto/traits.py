"""What the search and the models both derive from a problem: limits, structure and scales."""

from functools import cached_property
from typing import Any

import numpy as np

from solver.arrays import Flags, Floats
from solver.changeovers import UNPREPARED
from solver.lots.problem import LotsProblem

NOISE = 1e-7


class Traits:
    def __init__(self, problem: LotsProblem) -> None:
        self.problem = problem
        making = problem.making
        # Machine by item: the limits of any one lot, and the least of one that changes the item.
        self.least: Floats = self.round_up(making.least)
        self.most: Floats = np.floor(making.most + NOISE) if problem.whole_units else making.most
        self.smallest: Floats = self.round_up(np.maximum(making.min_lot, making.least))
        self.usable: Flags = making.eligible & (self.least <= self.most)
        self.can_start: Flags = making.eligible & (self.smallest <= self.most)
        self.setups = int(self.usable.sum()) * len(problem.periods)

    def round_up(self, units: Any) -> Any:
        return np.ceil(units - NOISE) + 0.0 if self.problem.whole_units else units

    @cached_property
    def ordered(self) -> Floats:
        """Item by period: the demand up to then, beyond initial stock."""
        stocking = self.problem.stocking
        return np.maximum(np.cumsum(stocking.demand, axis=1) - stocking.initial[:, None], 0)

    @cached_property
    def due(self) -> Floats:
        """Item by period: the units that must have been finished by then, if none is to be late."""
        due, cells = self.ordered.copy(), self.problem.cells
        slots = np.where(cells.present, cells.slots, np.inf)
        for t in range(due.shape[1] - 2, -1, -1):  # A cell's slots pull testing forward.
            due[:, t] = np.maximum(due[:, t], due[:, t + 1] - slots)
        return due

    def worthwhile(self, may_be_short: bool) -> Floats:
        """Item by period: making more than this then can only add cost, unless a minimum asks."""
        stocking = self.problem.stocking
        to_come = np.cumsum(stocking.demand[:, ::-1], axis=1)[:, ::-1]
        in_all = to_come[:, :1] - stocking.initial[:, None]
        to_come[:, :1] = in_all
        may_catch_up = stocking.may_owe | self.problem.cells.present | may_be_short
        need = np.where(may_catch_up[:, None], in_all, np.minimum(in_all, to_come))
        return self.round_up(np.maximum(need + stocking.safety[:, None], 0))

    @cached_property
    def periods_between_runs(self) -> Floats:
        """By item: the economic time between orders, and at most the horizon."""
        stocking, periods = self.problem.stocking, len(self.problem.periods)
        keeping = stocking.holding_cost.mean(axis=1) + self.problem.cells.holding_cost
        per_period = np.maximum(keeping * stocking.demand.mean(axis=1), 1e-12)
        return np.minimum(np.sqrt(2 * self.cost_scale / per_period), periods)

    @cached_property
    def order_matters(self) -> bool:
        problem = self.problem
        has_rows = (problem.changeovers.row >= 0).any() or problem.making.has_tank.any()
        return bool(problem.carry_over or has_rows or (problem.initial_item != UNPREPARED).any())

    @cached_property
    def prices_vary(self) -> bool:
        costs = self.problem.making.unit_cost, self.problem.making.setup_cost
        return any((cost != cost[..., :1]).any() for cost in costs)

    @cached_property
    def usual_units(self) -> float:
        demand = self.problem.stocking.demand
        return float(demand.mean()) if demand.any() else 1.0

    @cached_property
    def usual_minutes(self) -> float:
        rates = self.problem.making.time_per_unit[self.usable]
        return self.usual_units * float(rates.mean()) if rates.any() else 1.0

    @cached_property
    def cost_scale(self) -> float:
        """The mean cost of a changeover or, where they are nearly free, of holding a little."""
        problem, stocking, means = self.problem, self.problem.stocking, []
        for m, usable in enumerate(self.usable):
            items = np.flatnonzero(usable)[:50]
            before = items[:, None] if len(items) > 1 else UNPREPARED
            if len(items):
                means.append(problem.change(m, before, items, 0).cost.mean())
        per_unit = stocking.holding_cost.mean() + problem.cells.holding_cost.mean()
        per_unit = per_unit or stocking.backlog_cost.mean() or problem.making.unit_cost.mean()
        return float(max(np.mean(means or [0]), 0.03 * per_unit * self.usual_units)) or 1.0

    @cached_property
    def boldness(self) -> float:
        """How much more the choice of a machine costs than a changeover does, from 1 to 3."""
        prices = self.problem.making.unit_cost[:, :, 0].T
        spreads = [
            own[able].std() for own, able in zip(prices, self.usable.T, strict=True) if able.any()
        ]
        return float(np.clip(np.mean(spreads or [0]) * self.usual_units / self.cost_scale, 1, 3))

    @cached_property
    def shortage_price(self) -> float:
        """For a unit short: more than making it, or making way for it, is likely to cost."""
        stocking, cells = self.problem.stocking, self.problem.cells
        keeping = stocking.holding_cost.max() + stocking.backlog_cost.max()
        keeping += stocking.safety_cost.max() + cells.holding_cost.max()
        once = self.problem.making.unit_cost.max() + stocking.buy_in_cost.max()
        return float(20 * (self.cost_scale + once + keeping * len(self.problem.periods)))
