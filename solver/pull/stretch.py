"""A typical stretch of a policy at work, short enough to draw."""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats
from solver.plant import Plant
from solver.pull.dispatch import choose
from solver.pull.evaluate import produced
from solver.pull.plan import ItemPolicy, PullPlan
from solver.pull.problem import pull_problem

WARM_UP = 200


@dataclass(frozen=True, eq=False)
class Stretch:
    rows: list[ItemPolicy]  # The items that are made, in priority order.
    made: list[ItemPolicy | None]  # For each pitch.
    # Pitch by row: net stock at the pitch's start, and at its end before the lot is delivered.
    opening: Floats
    closing: Floats


def simulate_stretch(plant: Plant, plan: PullPlan, pitches: int | None = None) -> Stretch:
    """The rules followed pitch by pitch, on fixed random numbers."""
    problem = pull_problem(plant)
    rows = produced(problem, plan) if 0 < plan.pitch < math.inf and not problem.faults else []
    if not rows:
        return Stretch([], [], np.empty((0, 0)), np.empty((0, 0)))
    pitches = pitches or min(400, max(60, 3 * len(rows)))
    names = [row.item for row in rows]
    # Drawn in the plant's order, so that a change of priority is seen against the same demand.
    index = [problem.position[name] for name in names]
    rng = np.random.default_rng(0)
    used = rng.random(len(problem.items))[index]
    rate = np.minimum(problem.demand_per_pitch(plan.pitch), 1e15)
    demand = rng.poisson(rate, (WARM_UP + pitches, len(rate)))[:, index]
    stock = np.array([row.maximum_stock for row in rows], float)
    stock -= np.floor(used * [row.lot_size for row in rows])
    made, opening = [], []
    for units in demand:
        row = choose(problem, plan.rule, rows, dict(zip(names, stock.tolist(), strict=True)))
        made.append(row)
        opening.append(stock)
        stock = stock - units
        if row is not None:
            stock[names.index(row.item)] += row.lot_size
    shown = np.array(opening[WARM_UP:])
    return Stretch(rows, made[WARM_UP:], shown, shown - demand[WARM_UP:])
