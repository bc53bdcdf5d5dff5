"""How many micro-periods a machine gets in each period, and how many would allow every plan."""

import math

import numpy as np

from solver.changeovers import UNPREPARED
from solver.lots.problem import LotsProblem

FEWEST = 4  # So few cost little, and leave a small plant room to run an item twice.


def default_count(problem: LotsProblem, machine: int) -> int:
    """The machine's share of the lots that keep up with demand, with a quarter to spare."""
    making, stocking, items = problem.making, problem.stocking, problem.making.eligible[machine]
    due = np.cumsum(stocking.demand, axis=1) - stocking.initial[:, None]
    pace = (due / np.arange(1, len(problem.periods) + 1)).max(axis=1)[items]
    lots = np.maximum(np.ceil(pace / np.maximum(making.most[machine, items], 1e-9)), 1)
    share = (lots / making.eligible.sum(axis=0)[items]).sum()
    estimate = max(math.floor(1.25 * share) + 1, FEWEST)
    return max(1, int(min(estimate, sufficient_count(problem, machine))))


def sufficient_count(problem: LotsProblem, machine: int) -> float:
    """Lots in a period that some optimal plan never exceeds; infinite if no limit is known."""
    items = np.flatnonzero(problem.making.eligible[machine])
    if not len(items):
        return 0
    states = np.concatenate([items, [problem.initial_item[machine], UNPREPARED]])
    _, periods = np.unique(problem.making.setup_cost[machine], axis=1, return_index=True)
    changes = [problem.change(machine, states[:, None], items, t) for t in periods]
    limits = [problem.max_lots, _lots_that_fit(problem, machine, items, changes[0].minutes)]
    tables = [changes[0].minutes, *(change.cost for change in changes)]
    if np.isinf(problem.making.most[machine, items]).all() and all(map(_no_detour_pays, tables)):
        limits.append(len(items))  # An item's earlier lots can join its last.
    return min(limits)


def _lots_that_fit(
    problem: LotsProblem, machine: int, items: np.ndarray, changeover_minutes: np.ndarray
) -> float:
    making, at = problem.making, (machine, items)
    changing = np.maximum(making.least[at], making.min_lot[at]) * making.time_per_unit[at]
    minutes = changeover_minutes + changing
    # Past a period's first lot, an item follows itself only when one lot cannot hold the run.
    repeating = making.least[at] * making.time_per_unit[at]
    repeating = np.where(np.isinf(making.most[at]), np.inf, repeating)
    same = np.arange(len(items))
    minutes[same, same] = changeover_minutes[same, same] + repeating
    shortest, capacity = minutes[: len(items)].min(), problem.capacity[machine].max()
    if np.isinf(shortest):
        return 1
    return 1 + np.floor(capacity / shortest + 1e-9) if shortest > 0 else math.inf


def _no_detour_pays(table: np.ndarray) -> bool:
    """The triangle inequality. Rows are the items and then the starting states."""
    items = range(table.shape[1])
    return all((table <= table[:, [via]] + table[via] + 1e-9).all() for via in items)
