"""A lot plan to and from the keys of the JSON result."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from solver.lots.cell_loads import follow_lots
from solver.lots.evaluation import LotsEvaluation
from solver.lots.plan import Lot, LotPlan, Purchase, TestLoad
from solver.lots.problem import lots_problem
from solver.messages import InputError, Message
from solver.plant import Plant
from solver.records import is_flag, is_name, is_number, list_faults

AMOUNT = {"quantity": is_number, "pinned": is_flag}
LOT = {"machine": is_name, "period": is_name, "item": is_name} | AMOUNT
TEST_LOAD = {"item": is_name, "period": is_name} | AMOUNT


def to_json(plant: Plant, judged: LotsEvaluation) -> dict[str, Any]:
    problem, plan = lots_problem(plant), judged.plan
    return {
        "costs": asdict(judged.costs),
        "capacity": {
            machine: [None if math.isinf(minutes) else minutes for minutes in row]
            for machine, row in zip(problem.machines, problem.capacity.tolist(), strict=True)
        },
        "lots": [asdict(lot) for lot in plan.lots],
        "tests": [asdict(load) for load in plan.tests],
        "bought": {purchase.item: purchase.quantity for purchase in plan.bought},
        "frozen_through": plan.frozen_through,
        "units_short": judged.units_short,
    }


def from_json(plant: Plant, data: Mapping[str, Any]) -> LotPlan:
    """Without a `tests` key, test loads follow the lots."""
    causes: list[Message] = []
    bought, frozen = data.get("bought") or {}, data.get("frozen_through")
    if not isinstance(bought, Mapping) or not all(map(is_number, bought.values())):
        causes.append(Message("'bought' must give a number for each item."))
    if frozen is not None and str(frozen) not in lots_problem(plant).period_index:
        causes.append(Message("'frozen_through' names no period: {name}", name=str(frozen)))
    tests = data.get("tests") or []
    causes += list_faults("lots", data.get("lots"), LOT) + list_faults("tests", tests, TEST_LOAD)
    if causes:
        raise InputError(causes)
    plan = LotPlan(
        lots=tuple(
            Lot(str(row["machine"]), str(row["period"]), str(row["item"]), *_amount(row))
            for row in data["lots"]
        ),
        tests=tuple(TestLoad(str(row["item"]), str(row["period"]), *_amount(row)) for row in tests),
        bought=tuple(Purchase(item, float(units)) for item, units in bought.items() if units),
        frozen_through=None if frozen is None else str(frozen),
    )
    return plan if "tests" in data else follow_lots(plant, plan)


def _amount(row: Mapping[str, Any]) -> tuple[float, bool]:
    return float(row["quantity"]), bool(row.get("pinned"))
