"""A pull policy to and from the keys of the JSON result."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from solver.messages import InputError, Message
from solver.plant import Plant
from solver.pull.evaluation import PullEvaluation
from solver.pull.plan import PRIORITY, RULES, ItemPolicy, PullPlan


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
    rule, rows = data.get("rule", PRIORITY), data.get("items")
    if not _is_number(data.get("pitch")):
        causes.append(Message("The policy needs a number of minutes for 'pitch'."))
    if rule not in RULES:
        causes.append(Message("'rule' must be priority or first-stockout."))
    if not isinstance(rows, list):
        raise InputError([*causes, Message("The policy needs a list named 'items'.")])
    for number, row in enumerate(rows, 1):
        if wrong := _unusable_keys(row if isinstance(row, Mapping) else {}):
            template = "Entry {number} of 'items' has no usable {fields}."
            causes.append(Message(template, number=number, fields=", ".join(wrong)))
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
        for row in rows
    ]
    if priority := data.get("priority"):
        names = [str(name) for name in priority] if isinstance(priority, list) else []
        if sorted(names) == sorted(row.item for row in items):
            items.sort(key=lambda row: names.index(row.item))
        elif rule == PRIORITY:
            raise InputError(Message("'priority' must list each item of 'items' once."))
    return PullPlan(float(data["pitch"]), rule, tuple(items), data.get("pitch_pinned") is True)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e100


def _unusable_keys(row: Mapping[str, Any]) -> list[str]:
    point = row.get("reorder_point", "")
    usable = {
        "item": type(row.get("item")) in (str, int),
        "lot_size": _is_number(row.get("lot_size")),
        "reorder_point": _is_number(point) and point == int(point),
    }
    pins = ("pinned", "lot_pinned", "point_pinned")
    usable |= {pin: isinstance(row.get(pin), bool | None) for pin in pins}
    return [key for key, fine in usable.items() if not fine]
