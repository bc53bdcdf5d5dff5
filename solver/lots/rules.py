"""The rules that a lot plan can break, each in the planner's words."""

import math
from collections.abc import Iterator

import numpy as np

from solver.lots.evaluation import LotsEvaluation
from solver.lots.plan import Lot
from solver.lots.problem import LotsProblem
from solver.messages import Finding, Message

# Rounding in a solver or a spreadsheet breaks no rule.
TOLERANCE = 1e-4
RELATIVE_TOLERANCE = 1e-6
OWED_TOLERANCE = 1e-3

Findings = Iterator[Finding]


def broken_rules(problem: LotsProblem, judged: LotsEvaluation) -> Findings:
    for rule in (
        _names_exist,
        _machines_can_make_their_lots,
        _quantities_are_usable,
        _lots_are_within_limits,
        _work_fits_the_period,
        _lots_are_few_enough,
        _test_loads_are_possible,
        _purchases_are_allowed,
        _stock_fits_the_stores,
    ):
        yield from rule(problem, judged)


def _about_lot(judged: LotsEvaluation, entry: int, fault: Message) -> Finding:
    lot: Lot = judged.plan.lots[entry]
    values = {"item": lot.item, "machine": lot.machine, "period": lot.period, "fault": fault}
    if lot.pinned:
        message = Message(
            "The pin on {item} on {machine} in {period} cannot hold: {fault}", **values
        )
    else:
        message = Message("{item} on {machine} in {period}: {fault}", **values)
    return Finding(message, machine=lot.machine, period=lot.period, item=lot.item, entry=int(entry))


def _names_exist(problem: LotsProblem, judged: LotsEvaluation) -> Findings:
    runs = judged.runs
    for positions, fault in (
        (runs.machine, Message("the plant has no such machine. Move or delete the lot.")),
        (runs.period, Message("the plant has no such period. Move or delete the lot.")),
        (runs.item, Message("the plant has no such item. Delete the lot.")),
    ):
        for entry in np.flatnonzero(positions < 0):
            yield _about_lot(judged, int(entry), fault)


def _machines_can_make_their_lots(problem: LotsProblem, judged: LotsEvaluation) -> Findings:
    runs, known = judged.runs, np.flatnonzero(judged.runs.known)
    for entry in known[~problem.making.eligible[runs.machine[known], runs.item[known]]]:
        fault = Message("this machine cannot make it. Move the lot, or add a row to Rates.")
        yield _about_lot(judged, entry, fault)


def _quantities_are_usable(problem: LotsProblem, judged: LotsEvaluation) -> Findings:
    quantity = np.array([lot.quantity for lot in judged.plan.lots], float)
    for entry in np.flatnonzero(~np.isfinite(quantity) | (quantity < -TOLERANCE)):
        yield _about_lot(judged, int(entry), Message("the quantity must be 0 or more."))
    if problem.whole_units:
        quantity = judged.runs.quantity
        for entry in np.flatnonzero(np.abs(quantity - np.round(quantity)) > TOLERANCE):
            fault = Message("{units} is not a whole number of units.", units=quantity[entry])
            yield _about_lot(judged, int(entry), fault)


def _lots_are_within_limits(problem: LotsProblem, judged: LotsEvaluation) -> Findings:
    runs, making, known = judged.runs, problem.making, np.flatnonzero(judged.runs.known)
    at = runs.machine[known], runs.item[known]
    quantity = runs.quantity[known]
    min_lot = making.min_lot[at] * (runs.before[known] != runs.item[known])
    least, most = np.maximum(making.least[at], min_lot), making.most[at]
    for n in np.flatnonzero((quantity < least - TOLERANCE) & (least > 0)):
        values = {"units": quantity[n], "limit": least[n]}
        if min_lot[n] >= least[n]:
            fault = Message("{units} is below the minimum lot of {limit}.", **values)
        else:
            fault = Message("{units} is below the tank's smallest batch of {limit}.", **values)
        yield _about_lot(judged, known[n], fault)
    for n in np.flatnonzero(quantity > most + TOLERANCE):
        fault = Message(
            "{units} is above the {limit} that one lot may hold. Split the lot.",
            units=quantity[n],
            limit=most[n],
        )
        yield _about_lot(judged, known[n], fault)


def _exceeds(amount: np.ndarray, limit: np.ndarray | float) -> np.ndarray:
    return amount > limit * (1 + RELATIVE_TOLERANCE) + TOLERANCE


def _work_fits_the_period(problem: LotsProblem, judged: LotsEvaluation) -> Findings:
    used = judged.used_minutes
    for m, t in np.argwhere(_exceeds(used, problem.capacity)):
        machine, period = problem.machines[m], problem.periods[t]
        over = used[m, t] - problem.capacity[m, t]
        message = Message(
            "{machine} is {minutes} min over in {period}",
            machine=machine,
            minutes=round(over) if over >= 10 else over,
            period=period,
        )
        yield Finding(message, machine=machine, period=period)
        runs = judged.runs
        there = np.flatnonzero((runs.machine == m) & (runs.period == t))
        pins = [n for n in there if judged.plan.lots[n].pinned]
        needed = (runs.changeover_minutes[pins] + runs.run_minutes[pins]).sum()
        if _exceeds(needed, problem.capacity[m, t]):
            message = Message(
                "The pins on {items} on {machine} in {period} cannot hold: they take {needed} min "
                "of {limit}. Unpin or shrink a lot.",
                items=", ".join(dict.fromkeys(judged.plan.lots[n].item for n in pins)),
                machine=machine,
                period=period,
                needed=needed,
                limit=problem.capacity[m, t],
            )
            yield Finding(message, "warning", machine, period, entry=int(pins[0]))


def _lots_are_few_enough(problem: LotsProblem, judged: LotsEvaluation) -> Findings:
    if math.isinf(problem.max_lots):
        return
    runs, known = judged.runs, np.flatnonzero(judged.runs.known)
    count = np.zeros_like(problem.capacity)
    np.add.at(count, (runs.machine[known], runs.period[known]), 1)
    for m, t in np.argwhere(count > problem.max_lots):
        machine, period = problem.machines[m], problem.periods[t]
        message = Message(
            "{machine} has {count} lots in {period}, and may have {limit}. Merge or move some.",
            machine=machine,
            count=count[m, t],
            period=period,
            limit=problem.max_lots,
        )
        yield Finding(message, machine=machine, period=period)


def _test_loads_are_possible(problem: LotsProblem, judged: LotsEvaluation) -> Findings:
    cells, tested = problem.cells, judged.tested

    def about(item: str, period: str, fault: Message) -> Finding:
        message = Message(
            "Test load of {item} in {period}: {fault}", item=item, period=period, fault=fault
        )
        return Finding(message, item=item, period=period)

    for load in judged.plan.tests:
        cell, units = problem.item_index.get(load.item), load.quantity
        if units == 0:
            continue
        if cell is None or not cells.present[cell]:
            fault = Message("this item has no test cell. Delete the load.")
        elif load.period not in problem.period_index:
            fault = Message("the plant has no such period. Delete the load.")
        elif not -TOLERANCE <= units < math.inf:
            fault = Message("the quantity must be 0 or more.")
        elif problem.whole_units and abs(units - round(units)) > TOLERANCE:
            fault = Message("{units} is not a whole number of units.", units=units)
        else:
            continue
        yield about(load.item, load.period, fault)
    for i, t in np.argwhere(tested > cells.slots[:, None] + TOLERANCE):
        fault = Message(
            "{units} units do not fit the cell's {slots} slots.",
            units=tested[i, t],
            slots=cells.slots[i],
        )
        yield about(problem.items[i], problem.periods[t], fault)
    for i, t in np.argwhere((judged.untested < -TOLERANCE) & (tested > 0)):
        missing = min(-judged.untested[i, t], tested[i, t])
        fault = Message("{units} of its units have not been made by then.", units=missing)
        yield about(problem.items[i], problem.periods[t], fault)
    need = np.maximum(problem.stocking.net_demand - judged.bought, 0)
    for i in np.flatnonzero(tested.sum(axis=1) > need + TOLERANCE):
        message = Message(
            "{units} of {item} are tested, but only {need} are needed. Reduce a test load.",
            units=tested[i].sum(),
            item=problem.items[i],
            need=need[i],
        )
        yield Finding(message, item=problem.items[i])


def _purchases_are_allowed(problem: LotsProblem, judged: LotsEvaluation) -> Findings:
    for purchase in judged.plan.bought:
        item, i = purchase.item, problem.item_index.get(purchase.item)
        if not -TOLERANCE <= purchase.quantity < math.inf:
            message = Message("The bought-in quantity of {item} must be 0 or more.", item=item)
        elif purchase.quantity > TOLERANCE and (i is None or not problem.stocking.may_buy[i]):
            message = Message("{item} cannot be bought in: it has no Buy-in cost.", item=item)
        else:
            continue
        yield Finding(message, item=item)


def _stock_fits_the_stores(problem: LotsProblem, judged: LotsEvaluation) -> Findings:
    for store, stock, limit in (
        (Message("The warehouse"), judged.stock, problem.warehouse),
        (Message("The untested store"), judged.untested, problem.untested_store),
    ):
        total = np.maximum(stock, 0).sum(axis=0)
        for t in np.flatnonzero(_exceeds(total, limit)):
            message = Message(
                "{store} is {units} units over its {limit} at the end of {period}",
                store=store,
                units=total[t] - limit,
                limit=limit,
                period=problem.periods[t],
            )
            yield Finding(message, period=problem.periods[t])
    if _exceeds(judged.tested.sum(), problem.tested_store):
        yield Finding(
            Message(
                "{units} units are tested in all, and the tested store holds {limit}",
                units=judged.tested.sum(),
                limit=problem.tested_store,
            )
        )
