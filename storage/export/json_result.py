"""A result as a JSON object."""

import math
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

import numpy as np

from solver.kind import kind_named
from solver.messages import Finding, Message
from solver.result import Result

PLACES = ("machine", "period", "item", "job")


def result_json(result: Result) -> dict[str, Any]:
    """Plain lists, numbers and text. JSON has no infinity, so "no limit" is null."""
    return _plain(
        {
            "kind": result.kind,
            "status": result.status,
            "objective": result.objective,
            "bound": result.bound,
            "gap": result.gap,
            "seconds": round(result.seconds, 2),
            "first_plan_seconds": result.first_plan_seconds,
            "problems": [_problem(finding) for finding in result.findings],
            **kind_named(result.kind).to_json(result.plant, result.evaluation),
        }
    )


def failure_json(
    error: str, causes: Iterable[Message], kind: str | None = None, bound: float | None = None
) -> dict[str, Any]:
    """The keys that every result has, for a run that ended without a plan."""
    return _plain(
        {
            "kind": kind,
            "status": "invalid",
            "error": error,
            "objective": None,
            "bound": bound,
            "problems": [_problem(Finding(cause)) for cause in causes],
        }
    )


def _problem(finding: Finding) -> dict[str, Any]:
    places = {place: name for place in PLACES if (name := getattr(finding, place)) is not None}
    return {"message": finding.message, "severity": finding.severity, **places}


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, Message | datetime):
        return str(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value
