"""What of a lot plan still applies after the plant's data has changed."""

from solver.lots.cell_loads import follow_lots
from solver.lots.plan import Lot, LotPlan
from solver.lots.problem import LotsProblem, lots_problem
from solver.messages import Message
from solver.plant import Plant


def carry_over(plant: Plant, plan: LotPlan) -> tuple[LotPlan, list[Message]]:
    problem = lots_problem(plant)
    index, dropped = problem.item_index, []
    values: dict[str, object]
    lots, tests, bought = [], [], []
    for lot in plan.lots:
        if reason := why_impossible(problem, lot):
            values = {"lot": describe(lot), "reason": reason}
            dropped.append(Message("{lot} no longer applies: {reason}", **values))
        else:
            lots.append(lot)
    for load in plan.tests:
        has_cell = load.item in index and problem.cells.present[index[load.item]]
        if has_cell and load.period in problem.period_index:
            tests.append(load)
        else:
            values = {"item": load.item, "period": load.period}
            dropped.append(
                Message("The test load of {item} in {period} no longer applies.", **values)
            )
    for purchase in plan.bought:
        if purchase.item in index and problem.stocking.may_buy[index[purchase.item]]:
            bought.append(purchase)
        else:
            dropped.append(Message("{item} can no longer be bought in.", item=purchase.item))
    frozen = plan.frozen_through
    if frozen is not None and frozen not in problem.period_index:
        dropped.append(Message("The freeze is lifted: period {period} is gone.", period=frozen))
        frozen = None
    kept = LotPlan(tuple(lots), tuple(tests), tuple(bought), frozen)
    lost_lots = {lot.item for lot in set(plan.lots) - set(lots)}
    return follow_lots(plant, kept, lost_lots), dropped


def describe(lot: Lot) -> Message:
    values = {"units": lot.quantity, "item": lot.item, "machine": lot.machine, "period": lot.period}
    if lot.pinned:
        return Message("The pinned lot of {units} {item} on {machine} in {period}", **values)
    return Message("The lot of {units} {item} on {machine} in {period}", **values)


def why_impossible(problem: LotsProblem, lot: Lot) -> Message | None:
    machine, item = problem.machine_index.get(lot.machine), problem.item_index.get(lot.item)
    if lot.period not in problem.period_index:
        return Message("the plant has no such period.")
    if machine is None:
        return Message("the plant has no such machine.")
    if item is None:
        return Message("the plant has no such item.")
    if not problem.making.eligible[machine, item]:
        return Message("that machine cannot make it.")
    return None
