"""Prices each machine's minutes by column generation, where order is free and nothing is late.

Each column is one item's whole plan, found by Wagner and Whitin's recursion. The bound equals
the facility-location LP's and comes in a fraction of the time. Lot limits, safety stock and
stores are left out, which can only lower it.
"""

from collections.abc import Callable
from dataclasses import dataclass

import mip
import numpy as np

from solver import backend
from solver.arrays import Floats
from solver.lots.auto.item_plans import ItemPlans
from solver.lots.auto.traits import Traits

SMOOTHING = 0.7  # Of the prices, towards the best so far (Wentges).


@dataclass(frozen=True)
class Priced:
    bound: float
    prices: Floats  # Machine by period.
    regret: Floats  # Machine by item by period: what a run there adds to the bound, at least.
    share: Floats  # The same axes: how much of a run the relaxation makes.


def can_price(traits: Traits) -> bool:
    problem, stocking = traits.problem, traits.problem.stocking
    unmakeable = (traits.ordered[:, -1] > 0) & ~traits.usable.any(axis=0) & ~stocking.may_buy
    other_rules = stocking.may_owe | problem.cells.present | unmakeable
    return not (traits.order_matters or other_rules.any())


def price_minutes(traits: Traits, seconds_left: Callable[[], float]) -> Priced:
    problem, items = traits.problem, ItemPlans(traits)
    capacity = np.minimum(problem.capacity, 1e9)
    master = backend.new_model()
    backend.set_highs_options(master, presolve="off")
    overtime = 1e3 * traits.cost_scale / traits.usual_minutes
    limits = {
        at: master.add_constr(-master.add_var(obj=overtime) <= capacity[at])
        for at in np.ndindex(capacity.shape)
    }
    one_plan = [master.add_constr(master.add_var(ub=0) == 1) for _ in range(items.items)]
    columns: list[tuple[mip.Var, int, dict[tuple[int, int], float]]] = []
    bound, centre = -np.inf, np.zeros_like(capacity)
    duals, worth, smoothing = centre, np.full(items.items, np.inf), 0.0
    while True:
        prices = smoothing * centre + (1 - smoothing) * duals
        runs = items.run_costs(prices)
        cost, last = items.forward(runs)
        if (found := items.constant + cost[:, -1].sum() - (prices * capacity).sum()) > bound:
            bound, centre = float(found), prices
        count = len(columns)
        for item in range(items.items):
            minutes = items.plan(item, runs, last)
            own = cost[item, -1] - sum(prices[at] * used for at, used in minutes.items())
            if own + sum(duals[at] * used for at, used in minutes.items()) < worth[item] - 1e-6:
                column = mip.Column(
                    [one_plan[item], *(limits[at] for at in minutes)], [1.0, *minutes.values()]
                )
                columns.append((master.add_var(obj=own, column=column), item, minutes))
        if len(columns) == count:
            if not smoothing:
                break
            smoothing = 0.0
            continue
        if not backend.optimise(master, 60).optimal:
            return Priced(bound, centre, items.regret(centre), np.zeros(problem.shape))
        if seconds_left() <= 0 or master.objective_value + items.constant - bound < 2e-6 * abs(
            bound
        ):
            break
        duals = np.array([max(0.0, -row.pi) for row in limits.values()]).reshape(capacity.shape)
        worth, smoothing = np.array([row.pi for row in one_plan]), SMOOTHING
    share = np.zeros(problem.shape)
    for variable, item, minutes in columns:
        for m, t in minutes if variable.x > 1e-7 else ():
            share[m, item, t] += variable.x
    return Priced(bound, centre, items.regret(centre), share)
