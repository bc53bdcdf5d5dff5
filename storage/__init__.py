"""Workbooks and project files, with no Qt. The names below are the Python interface.

See docs/python.md. Each is imported on first use, so that the window opens without waiting.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Finding",
    "InputError",
    "Message",
    "NoPlanError",
    "Options",
    "Plant",
    "Progress",
    "Result",
    "evaluate",
    "export_result",
    "read_plan",
    "read_plant",
    "require_valid",
    "result_json",
    "solve",
    "write_plant",
]
_HOMES = {
    "Finding": "solver.messages",
    "InputError": "solver.messages",
    "Message": "solver.messages",
    "NoPlanError": "solver.result",
    "Options": "solver.result",
    "Plant": "solver.plant",
    "Progress": "solver.result",
    "Result": "solver.result",
    "evaluate": "solver.runner",
    "export_result": "storage.export.workbook",
    "read_plan": "storage.loading",
    "read_plant": "storage.loading",
    "require_valid": "storage.validate",
    "result_json": "storage.export.json_result",
    "solve": "solver.runner",
    "write_plant": "storage.workbook",
}

if TYPE_CHECKING:  # For editors, which would take any misspelt name if they saw __getattr__.
    from solver.messages import Finding, InputError, Message
    from solver.plant import Plant
    from solver.result import NoPlanError, Options, Progress, Result
    from solver.runner import evaluate, solve
    from storage.export.json_result import result_json
    from storage.export.workbook import export_result
    from storage.loading import read_plan, read_plant
    from storage.validate import require_valid
    from storage.workbook import write_plant
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
