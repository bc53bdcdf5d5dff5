"""A pull policy to and from the keys of the JSON result."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from solver.messages import InputError, Message
from solver.plant import Plant
from solver.pull.evaluation import PullEvaluation
from solver.pull.plan import PRIORITY, RULES, ItemPolicy, PullPlan
from solver.records import Check, is_flag, is_name, is_number, list_faults

ITEM: dict[str, Check] = {
    "item": is_name,
    "lot_size": is_number,
    "reorder_point": lambda value: is_number(value) and value == int(value),
    "pinned": is_flag,
    "lot_pinned": is_flag,
    "point_pinned": is_flag,
}


def to_json(plant: Plant, evaluation: PullEvaluation) -> dict[str, Any]:
    plan = evaluation.plan
    place = {row.item: index for index, row in enumerate(plant.pull)}
    items = []
    for row in sorted(plan.items, key=lambda row: place.get(row.item, len(place))):
        service = evaluation.service.get(row.item)
        measured = {
            "service_level": service and service.level,
            "service_interval": service and [service.low, service.high],
            "fill_rate": service and service.fill_rate,
        }
        items.append(asdict(row) | measured)
    return {
        "pitch": plan.pitch,
        "pitch_pinned": plan.pitch_pinned,
        "rule": plan.rule,
        "priority": [row.item for row in plan.items],
        "items": items,
        "load": evaluation.load,
        "time": {"running": evaluation.running, "setup": evaluation.setup, "idle": evaluation.idle},
    }


def from_json(plant: Plant, data: Mapping[str, Any]) -> PullPlan:
    """`"pinned": true` on an item pins both its lot size and its reorder point."""
    causes = []
    rule = data.get("rule", PRIORITY)
    if not is_number(data.get("pitch")):
        causes.append(Message("The policy needs a number of minutes for 'pitch'."))
    if rule not in RULES:
        causes.append(Message("'rule' must be priority or first-stockout."))
    if not is_flag(data.get("pitch_pinned")):
        causes.append(Message("'pitch_pinned' must be true or false."))
    causes += list_faults("items", data.get("items"), ITEM)
    if causes:
        raise InputError(causes)
    items = [
        ItemPolicy(
            str(row["item"]),
            float(row["lot_size"]),
            int(row["reorder_point"]),
            bool(row.get("pinned") or row.get("lot_pinned")),
            bool(row.get("pinned") or row.get("point_pinned")),
        )
        for row in data["items"]
    ]
    if priority := data.get("priority"):
        names = [str(name) for name in priority] if isinstance(priority, list) else []
        if sorted(names) == sorted(row.item for row in items):
            items.sort(key=lambda row: names.index(row.item))
        elif rule == PRIORITY:
            raise InputError(Message("'priority' must list each item of 'items' once."))
    return PullPlan(float(data["pitch"]), rule, tuple(items), bool(data.get("pitch_pinned")))
