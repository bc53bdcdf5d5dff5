"""Flow as the runner, storage and the window see it."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from solver.channel import Worker
from solver.chart import Chart
from solver.flow import report
from solver.flow.chart import chart
from solver.flow.edits import carry_over
from solver.flow.evaluate import evaluate
from solver.flow.evaluation import FlowEvaluation
from solver.flow.methods import METHODS, workers
from solver.flow.plan import FlowPlan, Operation
from solver.kind import Kind
from solver.messages import InputError, Message
from solver.plant import Plant
from solver.report import Figure, Table
from solver.result import Options


class FlowKind(Kind[FlowPlan, FlowEvaluation]):
    name = "flow"
    question = Message("When does each job pass each stage?")
    objective_label = Message("Makespan")
    methods = METHODS
    plan_type = FlowPlan

    def evaluate(self, plant: Plant, plan: FlowPlan) -> FlowEvaluation:
        return evaluate(plant, plan)

    def workers(self, plant: Plant, options: Options, start: FlowPlan | None) -> list[Worker]:
        return workers(plant, options)

    def to_json(self, plant: Plant, evaluation: FlowEvaluation) -> dict[str, Any]:
        return {
            "operations": [asdict(operation) for operation in evaluation.plan.operations],
            "late_jobs": {plant.jobs[job].name: late for job, late in evaluation.late.items()},
            "setup_minutes": evaluation.setup_minutes,
            "blocked_minutes": evaluation.blocked_minutes,
        }

    def from_json(self, plant: Plant, data: Mapping[str, Any]) -> FlowPlan:
        rows = data.get("operations")
        if not isinstance(rows, list):
            raise InputError(Message("A flow plan needs a list named 'operations'."))
        if causes := [c for number, row in enumerate(rows, 1) for c in _faults(number, row)]:
            raise InputError(causes)
        return FlowPlan(
            tuple(
                Operation(
                    str(row["job"]),
                    str(row["machine"]),
                    float(row["start"]),
                    float(row["end"]),
                    float(row.get("leave", row["end"])),
                    row.get("pinned") is True,
                )
                for row in rows
            )
        )

    def carry_over(self, plant: Plant, plan: FlowPlan) -> tuple[FlowPlan, list[Message]]:
        return carry_over(plant, plan)

    def figures(self, plant: Plant, evaluation: FlowEvaluation) -> list[Figure]:
        return report.figures(plant, evaluation)

    def tables(self, plant: Plant, evaluation: FlowEvaluation) -> list[Table]:
        return report.tables(plant, evaluation)

    def chart(self, plant: Plant, evaluation: FlowEvaluation) -> Chart:
        return chart(plant, evaluation)

    def differences(self, before: FlowPlan, after: FlowPlan) -> Table:
        return report.differences(before, after)


def _faults(number: int, row: object) -> list[Message]:
    if not isinstance(row, dict):
        return [Message("Operation {n} needs a job, machine, start and end.", n=number)]
    causes = [
        Message("Operation {n} needs a name for '{key}'.", n=number, key=key)
        for key in ("job", "machine")
        if type(row.get(key)) not in (str, int)
    ]
    for key in ("start", "end", "leave") if "leave" in row else ("start", "end"):
        if type(row.get(key)) not in (int, float) or not math.isfinite(row[key]):
            causes.append(Message("Operation {n} needs minutes for '{key}'.", n=number, key=key))
    if not isinstance(row.get("pinned"), bool | None):
        causes.append(Message("Operation {n} needs true or false for 'pinned'.", n=number))
    return causes


KIND = FlowKind()
