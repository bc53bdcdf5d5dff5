"""A flow schedule to and from the keys of the JSON result."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from solver.flow.evaluation import FlowEvaluation
from solver.flow.plan import FlowPlan, Operation
from solver.messages import InputError
from solver.plant import Plant
from solver.records import Check, is_flag, is_name, is_number, list_faults

OPERATION: dict[str, Check] = {
    "job": is_name,
    "machine": is_name,
    "start": is_number,
    "end": is_number,
    "leave": lambda value: value is None or is_number(value),
    "pinned": is_flag,
}


def to_json(plant: Plant, evaluation: FlowEvaluation) -> dict[str, Any]:
    return {
        "operations": [asdict(operation) for operation in evaluation.plan.operations],
        "late_jobs": {plant.jobs[job].name: late for job, late in evaluation.late.items()},
        "setup_minutes": evaluation.setup_minutes,
        "blocked_minutes": evaluation.blocked_minutes,
    }


def from_json(plant: Plant, data: Mapping[str, Any]) -> FlowPlan:
    """Without `leave`, a job leaves as it ends."""
    if causes := list_faults("operations", data.get("operations"), OPERATION):
        raise InputError(causes)
    return FlowPlan(
        tuple(
            Operation(
                str(row["job"]),
                str(row["machine"]),
                float(row["start"]),
                float(row["end"]),
                float(row["end"] if row.get("leave") is None else row["leave"]),
                bool(row.get("pinned")),
            )
            for row in data["operations"]
        )
    )
