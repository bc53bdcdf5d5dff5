"""Test loads that follow the lots."""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from solver.lots.plan import LotPlan, TestLoad
from solver.lots.problem import lots_problem
from solver.lots.rules import TOLERANCE
from solver.plant import Plant


def follow_lots(plant: Plant, plan: LotPlan, items: Collection[str] | None = None) -> LotPlan:
    """Test what is made as early as slots, need and the tested store allow.

    Only the loads of `items` change, or those of every item. Pinned loads stay as they are.
    """
    problem = lots_problem(plant)
    cells = problem.cells
    moving = {problem.items[i] for i in np.flatnonzero(cells.present)}
    moving &= moving if items is None else set(items)
    if not moving:
        return plan
    made: dict[tuple[str, str], float] = {}
    for lot in plan.lots:
        if lot.item in moving:
            made[lot.item, lot.period] = made.get((lot.item, lot.period), 0) + lot.quantity
    loads = [load for load in plan.tests if load.pinned or load.item not in moving]
    store = problem.tested_store - sum(load.quantity for load in loads)
    net_demand = problem.stocking.net_demand
    for i in sorted(problem.item_index[item] for item in moving):
        item = problem.items[i]
        pinned = {load.period: load.quantity for load in loads if load.item == item}
        bought = sum(purchase.quantity for purchase in plan.bought if purchase.item == item)
        need = net_demand[i] - bought - sum(pinned.values())
        change = [made.get((item, p), 0) - pinned.get(p, 0) for p in problem.periods]
        # What later pinned loads will take is not free to test now.
        free = np.minimum.accumulate((cells.untested[i] + np.cumsum(change))[::-1])[::-1]
        taken = 0.0
        for period, available in zip(problem.periods, free.tolist(), strict=True):
            units = float(min(cells.slots[i], min(available, need, store) - taken))
            units = float(math.floor(units + TOLERANCE)) if problem.whole_units else units
            if period not in pinned and units > TOLERANCE:
                loads.append(TestLoad(item, period, units))
                taken += units
        store -= taken

    def position(load: TestLoad) -> tuple[int, int]:
        return problem.item_index.get(load.item, -1), problem.period_index.get(load.period, -1)

    return replace(plan, tests=tuple(sorted(loads, key=position)))
