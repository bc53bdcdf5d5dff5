"""Workbooks and project files, with no Qt. The names below are the Python interface.

See docs/python.md. Each is imported on first use, so that the window opens without waiting.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "InputError": "solver.messages",
    "NoPlanError": "solver.result",
    "Options": "solver.result",
    "Result": "solver.result",
    "evaluate": "solver.runner",
    "export_result": "storage.export.workbook",
    "read_plan": "storage.loading",
    "read_plant": "storage.loading",
    "result_json": "storage.export.json_result",
    "solve": "solver.runner",
    "write_plant": "storage.workbook",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
