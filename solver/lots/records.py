"""A lot plan to and from the keys of the JSON result."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from solver.lots.evaluation import LotsEvaluation
from solver.lots.plan import Lot, LotPlan, Purchase, TestLoad
from solver.lots.problem import lots_problem
from solver.lots.testing import follow_lots
from solver.messages import InputError, Message
from solver.plant import Plant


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
    if not isinstance(bought, Mapping) or not all(map(_is_number, bought.values())):
        causes.append(Message("'bought' must give a number for each item."))
    if frozen is not None and str(frozen) not in lots_problem(plant).period_index:
        causes.append(Message("'frozen_through' names no period: {name}", name=str(frozen)))
    lots = _entries(data.get("lots"), "lots", ("machine", "period", "item"), causes)
    tests = _entries(data.get("tests") or [], "tests", ("item", "period"), causes)
    if causes:
        raise InputError(causes)
    plan = LotPlan(
        lots=tuple(Lot(*entry) for entry in lots),
        tests=tuple(TestLoad(*entry) for entry in tests),
        bought=tuple(Purchase(item, float(units)) for item, units in bought.items() if units),
        frozen_through=None if frozen is None else str(frozen),
    )
    return plan if "tests" in data else follow_lots(plant, plan)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e100


def _entries(rows: Any, key: str, names: tuple[str, ...], causes: list[Message]) -> list[Any]:
    if not isinstance(rows, list):
        causes.append(Message("The plan needs a list named '{key}'.", key=key))
        return []
    entries = []
    for number, row in enumerate(rows, 1):
        row = row if isinstance(row, Mapping) else {}
        wrong = [name for name in names if not isinstance(row.get(name), str | int)]
        wrong += [] if _is_number(row.get("quantity")) else ["quantity"]
        wrong += [] if row.get("pinned") in (None, True, False) else ["pinned"]
        if wrong:
            causes.append(
                Message(
                    "Entry {number} of '{key}' has no usable {fields}.",
                    number=number,
                    key=key,
                    fields=", ".join(wrong),
                )
            )
        else:
            labels = [str(row[name]) for name in names]
            entries.append((*labels, float(row["quantity"]), bool(row.get("pinned"))))
    return entries
