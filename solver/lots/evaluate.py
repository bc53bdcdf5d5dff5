"""The one judge of a lot plan: minutes, stocks and costs here, and the rules in `rules`."""

from dataclasses import astuple, replace
from typing import Any

import numpy as np

from solver.arrays import Floats, Ints
from solver.changeovers import UNPREPARED
from solver.lots.evaluation import Costs, LotsEvaluation, Runs
from solver.lots.explain import explain_owed
from solver.lots.plan import LotPlan
from solver.lots.problem import LotsProblem, lots_problem
from solver.lots.rules import OWED_TOLERANCE, broken_rules
from solver.plant import Plant


def evaluate(plant: Plant, plan: LotPlan) -> LotsEvaluation:
    problem = lots_problem(plant)
    machines, items, periods = problem.shape
    stocking, cells = problem.stocking, problem.cells
    runs = _runs(problem, plan)
    known = runs.known

    def by_period(rows: Ints, count: int, values: Floats) -> Floats:
        at = rows[known] * periods + runs.period[known]
        return np.bincount(at, values[known], count * periods).reshape(count, periods).astype(float)

    made = by_period(runs.item, items, runs.quantity)
    tested, bought = _tested(problem, plan), _bought(problem, plan)
    has_cell = cells.present[:, None]
    untested = (cells.untested[:, None] + np.cumsum(made - tested, axis=1)) * has_cell
    finished = np.where(has_cell, tested, made)
    stock = (stocking.initial + bought)[:, None] + np.cumsum(finished - stocking.demand, axis=1)

    on_hand, owed = np.maximum(stock, 0), np.maximum(-stock, 0)
    costs = Costs(
        setup=float(runs.changeover_cost.sum()),
        production=float(runs.production_cost.sum()),
        holding=float((on_hand * stocking.holding_cost).sum())
        + _priced(cells.holding_cost, np.maximum(untested, 0)),
        backlog=_priced(stocking.backlog_cost, owed),
        empty_slots=_priced(cells.empty_slot_cost, np.maximum(cells.slots[:, None] - tested, 0)),
        safety_stock=_priced(
            stocking.safety_cost, np.maximum(stocking.safety[:, None] - on_hand, 0)
        ),
        buy_in=float(bought @ stocking.buy_in_cost),
    )
    owed[owed <= OWED_TOLERANCE] = 0
    demand = stocking.demand.sum()
    evaluation = LotsEvaluation(
        plan=plan,
        objective=sum(astuple(costs)),
        units_short=float(owed[~stocking.may_owe].sum()),
        costs=costs,
        runs=runs,
        changeover_minutes=by_period(runs.machine, machines, runs.changeover_minutes),
        run_minutes=by_period(runs.machine, machines, runs.run_minutes),
        made=made,
        tested=tested,
        untested=untested,
        stock=stock,
        bought=bought,
        on_time=float(1 - np.minimum(owed, stocking.demand).sum() / demand) if demand else 1.0,
    )
    findings = (*broken_rules(problem, evaluation), *explain_owed(problem, evaluation))
    return replace(evaluation, findings=findings)


def _priced(price_by_item: Floats, units: Floats) -> float:
    return float(price_by_item @ units.sum(axis=1))


def _runs(problem: LotsProblem, plan: LotPlan) -> Runs:
    lots = plan.lots
    machine = np.array([problem.machine_index.get(lot.machine, -1) for lot in lots], np.int64)
    period = np.array([problem.period_index.get(lot.period, -1) for lot in lots], np.int64)
    item = np.array([problem.item_index.get(lot.item, -1) for lot in lots], np.int64)
    quantity = np.nan_to_num(np.array([lot.quantity for lot in lots], float), posinf=0, neginf=0)

    known = np.flatnonzero((machine >= 0) & (period >= 0) & (item >= 0))
    order = known[np.lexsort((period[known], machine[known]))]
    m, t, i = machine[order], period[order], item[order]
    first_on_machine = np.diff(m, prepend=-1) != 0
    first_in_period = first_on_machine | (np.diff(t, prepend=-1) != 0)
    before = np.where(first_on_machine, problem.initial_item[m], np.roll(i, 1))
    if not problem.carry_over:
        before[first_in_period & (t > 0)] = UNPREPARED

    change = problem.change(m, before, i, t)
    run_minutes = quantity[order] * problem.making.time_per_unit[m, i]
    busy = change.minutes + run_minutes
    elapsed = np.cumsum(busy) - busy
    offset = elapsed - elapsed[first_in_period][np.cumsum(first_in_period) - 1]

    def in_plan_order(values: Any, blank: Any = 0.0) -> Any:
        placed = np.full(len(lots), blank)
        placed[order] = values
        return placed

    return Runs(
        machine=machine,
        period=period,
        item=item,
        quantity=quantity,
        before=in_plan_order(before, UNPREPARED),
        line_minutes=in_plan_order(change.line_minutes),
        tank_minutes=in_plan_order(change.tank_minutes),
        changeover_minutes=in_plan_order(change.minutes),
        changeover_cost=in_plan_order(change.cost),
        run_minutes=in_plan_order(run_minutes),
        production_cost=in_plan_order(quantity[order] * problem.making.unit_cost[m, i, t]),
        offset=in_plan_order(offset),
    )


def _tested(problem: LotsProblem, plan: LotPlan) -> Floats:
    tested = np.zeros_like(problem.stocking.demand)
    for load in plan.tests:
        item, period = problem.item_index.get(load.item), problem.period_index.get(load.period)
        if item is not None and period is not None and problem.cells.present[item]:
            tested[item, period] += load.quantity
    return np.nan_to_num(tested, posinf=0, neginf=0)


def _bought(problem: LotsProblem, plan: LotPlan) -> Floats:
    bought = np.zeros(len(problem.items))
    for purchase in plan.bought:
        if purchase.item in problem.item_index:
            bought[problem.item_index[purchase.item]] += purchase.quantity
    return np.nan_to_num(bought, posinf=0, neginf=0)
