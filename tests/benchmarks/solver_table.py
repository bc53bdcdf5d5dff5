"""The benchmark's Markdown tables: medians over the seeds, beside targets and published values."""

import csv
import math
from pathlib import Path

from solver.messages import format_number
from tests.benchmarks.solver_runs import median

TARGETS = Path(__file__).with_name("targets.csv")
HEADER = (
    *("Case", "Method", "Valid runs", "Objective", "Bound", "Gap", "Seconds"),
    *("First plan (s)", "Peak (MB)", "Target", "Target gap", "Published"),
)


def grouped(runs):
    """`{kind: {case: {method: [run]}}}`, in the order of the runs."""
    kinds = {}
    for run in runs:
        methods = kinds.setdefault(run.task.kind, {}).setdefault(run.task.case, {})
        methods.setdefault(run.task.method, []).append(run)
    return kinds


def markdown(runs):
    with TARGETS.open(encoding="utf-8", newline="") as file:
        targets = {row["case"]: row for row in csv.DictReader(file)}
    lines = []
    for kind, cases in grouped(runs).items():
        rows = [HEADER, ("---",) * 2 + ("--:",) * 9 + ("---",)]
        for case, methods in cases.items():
            for method, own in methods.items():
                target = targets.get(case) if method == "auto" else None
                rows.append((case, f"`{method}`", *_measured(own), *_against(own, target)))
        lines += [f"### {kind.capitalize()}", "", *(f"| {' | '.join(row)} |" for row in rows), ""]
    return "\n".join(lines)


def _measured(runs):
    def show(figure, form):
        value = median(runs, figure)
        return form(value) if math.isfinite(value) else ""

    failures = sorted({run.status for run in runs if math.isinf(run.objective)})
    return (
        f"{sum(math.isfinite(run.objective) for run in runs)} of {len(runs)}",
        show("objective", format_number) or ", ".join(failures),
        show("bound", format_number),
        show("gap", "{:.2%}".format),
        show("seconds", "{:.1f}".format),
        show("first_plan_seconds", "{:.1f}".format),
        show("peak_mb", "{:,.0f}".format),
    )


def _against(runs, target):
    if target is None:
        return "", "", ""

    def judged(figure, limit, form):
        if not limit:
            return ""
        met = median(runs, figure) <= float(limit) * (1 + 1e-8)
        return form(float(limit)) + ("" if met else " **missed**")

    return (
        judged("objective", target["target"], format_number),
        judged("gap", target["gap"], lambda gap: f"{100 * gap:g}%"),
        target["published"],
    )
