"""Checks on a plan that is read from JSON, which anyone may have written."""

from collections.abc import Callable, Mapping
from typing import Any

from solver.messages import Message

Check = Callable[[Any], bool]


def is_name(value: object) -> bool:
    """An item may be known by its number."""
    return isinstance(value, str | int) and not isinstance(value, bool)


def is_number(value: object) -> bool:
    """Finite, and small enough to add up."""
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e100


def is_flag(value: object) -> bool:
    """Left out, a flag is false."""
    return isinstance(value, bool | None)


def list_faults(key: str, rows: object, checks: Mapping[str, Check]) -> list[Message]:
    """Why `rows`, found under `key`, is not a list of objects whose fields pass `checks`."""
    if not isinstance(rows, list):
        return [Message("The plan needs a list named '{key}'.", key=key)]
    faults = []
    for number, row in enumerate(rows, 1):
        fields = row if isinstance(row, Mapping) else {}
        if wrong := [name for name, usable in checks.items() if not usable(fields.get(name))]:
            faults.append(
                Message(
                    "Entry {number} of '{key}' has no usable {fields}.",
                    number=number,
                    key=key,
                    fields=", ".join(wrong),
                )
            )
    return faults
