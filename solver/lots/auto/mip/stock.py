"""Stock, backlog, test cells and stores, for the items whose quantities a model may change."""

from collections.abc import Iterable

import numpy as np

from solver.arrays import Floats
from solver.lots.auto.mip.linear import Terms, Value, is_fixed, ones
from solver.lots.auto.mip.model import LotModel

# How far supply is traced: before a demand, in usual times between runs, and after it.
EARLY_RUNS, LATE_PERIODS = 1.5, 1


def add_stock(
    model: LotModel,
    items: Iterable[int],
    held_tests: Floats | None = None,
    may_buy: bool = True,
    traced: bool = False,
) -> None:
    """Other items stay as in the model's base plan. `traced`: see `_trace_supply`."""
    problem, items = model.problem, sorted(items)
    periods = range(len(problem.periods))
    finished: list[Terms] = [[] for _ in periods]
    untested: list[Terms] = [[] for _ in periods]
    for i in items:
        can_buy = may_buy and problem.stocking.may_buy[i]
        model.bought[i] = model.real() if can_buy else float(model.base.bought[i])
        model.cost.append((problem.stocking.buy_in_cost[i], model.bought[i]))
        inflow = [ones(supply.units for supply in model.supply[i, t]) for t in periods]
        if problem.cells.present[i]:
            for t, waiting in enumerate(_add_cell(model, i, inflow, held_tests)):
                untested[t].append((1.0, waiting))
            inflow = [[(1.0, model.tested[i, t])] for t in periods]
        on_hand, owed = _add_balance(model, i, inflow)
        for t in periods:
            finished[t].append((1.0, on_hand[t]))
        if traced and any(not is_fixed(s.runs) for t in periods for s in model.supply[i, t]):
            _trace_supply(model, i, owed)
    _add_stores(model, items, finished, untested)


def _add_cell(model: LotModel, i: int, made: list[Terms], held: Floats | None) -> list[Value]:
    cells, base = model.problem.cells, model.base
    waiting: list[Value] = [float(cells.untested[i])]
    for t, inflow in enumerate(made):
        if held is None or np.isnan(held[i, t]):
            start = 0.0 if base.tested is None else base.tested[i, t]
            tested = model.units(start, cells.slots[i])
        else:
            tested = float(held[i, t])
        model.tested[i, t] = tested
        waiting.append(model.real())
        model.equal([*inflow, (1.0, waiting[-2]), (-1.0, tested), (-1.0, waiting[-1])], 0)
        model.cost += [
            (cells.holding_cost[i], waiting[-1]),
            (cells.empty_slot_cost[i], float(cells.slots[i])),
            (-cells.empty_slot_cost[i], tested),
        ]
    _trace_tests(model, i, waiting[1:])
    need, bought = model.problem.stocking.net_demand[i], model.bought[i]
    loads = ones(model.tested[i, t] for t in range(len(made)))
    if is_fixed(bought):
        model.at_most(loads, max(0.0, need - bought))
    else:
        # Buying beyond the need, as for safety stock, is allowed once nothing is tested.
        beyond = model.whole(start=base.bought[i] > need)
        model.at_most([*loads, (1.0, bought), (-model.problem.stocking.safety[i], beyond)], need)
        model.at_most([*loads, (need, beyond)], need)
    return waiting[1:]


def _trace_tests(model: LotModel, i: int, waiting: list[Value]) -> None:
    """Tightens the bound: of one run, the cell takes at most its slots in each period."""
    slots, periods = model.problem.cells.slots[i], len(waiting)
    tested: list[Terms] = [[] for _ in range(periods + 1)]
    for t in range(periods):
        left: Terms = []
        for units, runs in model.supply[i, t]:
            if not is_fixed(runs):
                now, next_period, later = model.real(), model.real(), model.real()
                model.equal([*ones([now, next_period, later]), (-1.0, units)], 0)
                for u, share in (t, now), (t + 1, next_period):
                    model.at_most([(1.0, share), (-slots, runs)], 0)
                    tested[u].append((1.0, share))
                left.append((1.0, later))
        if tested[t]:
            model.at_most([*tested[t], (-1.0, model.tested[i, t])], 0)
        if left:
            model.at_most([*left, (-1.0, waiting[min(t + 1, periods - 1)])], 0)


def _add_balance(model: LotModel, i: int, inflow: list[Terms]) -> tuple[list[Value], list[Value]]:
    stocking = model.problem.stocking
    before: Terms = [(1.0, float(stocking.initial[i])), (1.0, model.bought[i])]
    on_hand, owed = [], []
    for t, arriving in enumerate(inflow):
        on_hand.append(model.real())
        owed.append(model.real() if stocking.may_owe[i] or model.may_be_short else 0.0)
        model.equal([*before, *arriving, (-1.0, on_hand[t]), (1.0, owed[t])], stocking.demand[i, t])
        before = [(1.0, on_hand[t]), (-1.0, owed[t])]
        model.cost += [
            (stocking.holding_cost[i, t], on_hand[t]),
            (stocking.backlog_cost[i], owed[t]),
        ]
        if not stocking.may_owe[i]:
            model.shortage.append((1.0, owed[t]))
        if stocking.safety[i] and stocking.safety_cost[i]:
            _add_safety(model, i, t, on_hand[t], owed[t])
    return on_hand, owed


def _add_safety(model: LotModel, i: int, t: int, on_hand: Value, owed: Value) -> None:
    stocking = model.problem.stocking
    safety, below = stocking.safety[i], model.real()
    model.at_least(ones([on_hand, below]), safety)
    model.cost.append((stocking.safety_cost[i], below))
    cheaper = stocking.safety_cost[i] > stocking.backlog_cost[i] + stocking.holding_cost[i, t]
    if cheaper and stocking.may_owe[i]:
        # Otherwise the model would hold safety stock and owe it at the same time.
        owes = model.whole(start=model.base_stock[i, t] < 0)
        most_owed = max(0.0, stocking.demand[i, : t + 1].sum() - stocking.initial[i])
        model.at_most([(1.0, owed), (-most_owed, owes)], 0)
        model.at_least([(1.0, below), (-safety, owes)], 0)


def _trace_supply(model: LotModel, i: int, owed: list[Value]) -> None:
    """Say which slot meets which period's demand: the facility-location form (Krarup and Bilde).

    It allows the same plans and makes the bound far tighter. Only supply from nearby periods is
    traced; the rest passes through a pool (Van Vyve and Wolsey), so the size stays linear.
    """
    problem, periods = model.problem, len(owed)
    strict = is_fixed(owed[0])
    due = model.traits.due[i] if strict else model.traits.ordered[i]
    demand = np.diff(np.maximum(due - problem.cells.untested[i], 0), prepend=0).tolist()
    window = int(np.ceil(EARLY_RUNS * model.traits.periods_between_runs[i])) + 1
    late = 0 if strict else LATE_PERIODS
    meeting: list[Terms] = [[] for _ in range(periods)]
    crossing: list[Terms] = [[] for _ in range(periods)]
    untraced: list[Terms] = [[] for _ in range(periods)]
    for t in range(periods):
        supplies = model.supply[i, t]
        groups = [([s.units], s.runs) for s in supplies if not is_fixed(s.runs)]
        if settled := [s.units for s in supplies if is_fixed(s.runs)]:
            groups.append((settled, 1.0))
        for units, runs in groups:
            shares = [model.real()]
            for u in range(max(0, t - late), min(periods, t + window + 1)):
                if demand[u] > 0:
                    shares.append(model.real(demand[u]))
                    meeting[u].append((1.0, shares[-1]))
                    if not is_fixed(runs):
                        model.at_most([(1.0, shares[-1]), (-demand[u], runs)], 0)
                    for between in range(u, t):
                        crossing[between].append((1.0, shares[-1]))
            model.equal(ones(shares) + ones(units, -1.0), 0)
            untraced[t].append((1.0, shares[0]))
    pool = model.bought[i]
    for u in range(periods):
        from_pool, left = model.real(demand[u]), model.real()
        joining = untraced[u - window - 1] if u > window else []
        model.equal([(1.0, pool), *joining, (-1.0, from_pool), (-1.0, left)], 0)
        pool = left
        if not strict:
            meeting[u].append((1.0, model.real(demand[u])))
            for between in range(u, min(periods, u + late + 1)):
                crossing[between].append(meeting[u][-1])
            model.at_most([*crossing[u], (-1.0, owed[u])], 0)
        model.equal([*meeting[u], (1.0, from_pool)], demand[u])


def _add_stores(
    model: LotModel, items: list[int], finished: list[Terms], untested: list[Terms]
) -> None:
    problem, base = model.problem, model.base
    others = np.ones(len(problem.items), bool)
    others[items] = False
    tested = np.zeros_like(model.base_stock) if base.tested is None else base.tested
    waiting = problem.cells.untested[:, None] + np.cumsum(base.made(problem) - tested, axis=1)
    for terms, limit, rest in (
        (finished, problem.warehouse, np.maximum(model.base_stock[others], 0)),
        (untested, problem.untested_store, waiting[others & problem.cells.present]),
    ):
        for stock, taken in zip(terms, rest.sum(axis=0), strict=True):
            model.at_most(stock, max(0.0, limit - taken))
    room = max(0.0, problem.tested_store - tested[others].sum())
    model.at_most(ones(model.tested.values()), room)
