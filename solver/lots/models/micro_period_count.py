"""How many micro-periods a machine gets in each period, and how many would allow every plan."""

import math

import numpy as np

from solver.lots.problem import UNPREPARED, LotsProblem


def default_count(problem: LotsProblem, machine: int) -> int:
    """Half as many again as the machine's share of the lots in each item's busiest period."""
    making, items = problem.making, problem.making.eligible[machine]
    peak = problem.stocking.demand.max(axis=1)[items]
    lots = np.maximum(np.ceil(peak / np.maximum(making.most[machine, items], 1e-9)), 1)
    share = (lots / making.eligible.sum(axis=0)[items]).sum()
    return max(1, int(min(math.ceil(1.5 * share) + 1, sufficient_count(problem, machine))))


def sufficient_count(problem: LotsProblem, machine: int) -> float:
    """A number of lots in a period that some optimal plan never exceeds; infinite if none is known."""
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
    # A lot that follows its own item, later than the period's first, is of use only when the two
    # do not fit in one. Each of them can then be taken as at least half full.
    half_full = np.where(np.isinf(making.most[at]), 0, np.floor(making.most[at] / 2))
    repeating = np.maximum(making.least[at], half_full) * making.time_per_unit[at]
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
