"""A plant or a plan from whichever file holds it, told apart by content. It asks no questions."""

import json
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from solver.kind import KIND_NAMES, choose_kind
from solver.messages import InputError, Message
from solver.plant import Plant
from storage.export.read_back import ExportedWorkbook
from storage.files import WORKBOOK_SIGNATURES
from storage.project import is_project, read_project
from storage.workbook import ImportChoices, read_workbook
from storage.workbook.choices import DATE_ORDERS, DECIMAL_MARKS

# What a result without a "kind" is known by.
TELLING_KEYS = {"lots": "lots", "flow": "operations", "pull": "pitch"}


def warn(message: Message) -> None:
    warnings.warn(str(message), stacklevel=3)


def read_plant(
    path: Path | str,
    *,
    decimal: str | None = None,
    dates: str | None = None,
    csv: Iterable[tuple[str | None, Path | str]] = (),
    on_warning: Callable[[Message], None] = warn,
) -> Plant:
    """Raises InputError with every cause. Each of `csv` is a table's name, or None, and a file."""
    path = Path(path)
    if decimal not in (None, *DECIMAL_MARKS) or dates not in (None, *DATE_ORDERS):
        raise InputError(Message("decimal must be point or comma, and dates dmy or mdy."))
    choices = ImportChoices(decimal=decimal, dates=dates)
    notes: list[Message] = []
    if is_project(path):
        contents = read_project(path)
        plant, known = (
            contents.current.plant,
            ImportChoices.from_json(dict(contents.import_choices)),
        )
        choices = replace(known, decimal=decimal or known.decimal, dates=dates or known.dates)
    else:
        reading = read_workbook(path, choices)
        plant = reading.plant
        notes += reading.warnings
    for table, extract in csv:
        reading = read_workbook(Path(extract), replace(choices, table=table), base=plant)
        plant = reading.plant
        notes += reading.warnings
    for note in dict.fromkeys(notes):
        on_warning(note)
    return plant


def read_plan(
    plant: Plant,
    path: Path | str,
    kind: str | None = None,
    *,
    on_warning: Callable[[Message], None] = warn,
) -> Any:
    """Raises InputError if the file holds no plan, or one that answers another kind."""
    path = Path(path)
    try:
        content = path.read_bytes()
    except OSError as error:
        message = Message("{path} cannot be read: {reason}.", path=path, reason=error.strerror)
        raise InputError(message) from error
    if is_project(path):
        scenario = read_project(path).current
        if scenario.plan is None:
            raise InputError(Message("{name} has no plan yet.", name=path.name))
        _require_kind(path, scenario.kind, kind)
        return scenario.plan
    if content.startswith(WORKBOOK_SIGNATURES):
        workbook = ExportedWorkbook(path)
        return workbook.with_edits(_from_json(plant, path, workbook.result, kind), on_warning)
    return _from_json(plant, path, _parse(path, content), kind)


def _parse(path: Path, content: bytes) -> Any:
    try:
        # From bytes, json also takes the UTF-16 that PowerShell's > writes.
        return json.loads(content)
    except (ValueError, RecursionError) as error:
        message = Message(
            "{name} is neither a JSON result nor an exported workbook: {reason}.",
            name=path.name,
            reason=str(error),
        )
        raise InputError(message) from error


def _from_json(plant: Plant, path: Path, data: Any, wanted: str | None) -> Any:
    data = data if isinstance(data, Mapping) else {}
    held = [kind for kind, key in TELLING_KEYS.items() if key in data]
    if not held:
        message = Message(
            '{name} holds no plan: it has none of "lots", "operations" and "pitch".', name=path.name
        )
        raise InputError(message)
    kind = data.get("kind", held[0])
    if kind not in KIND_NAMES:
        raise InputError(Message('{name}: "kind" must be lots, flow or pull.', name=path.name))
    _require_kind(path, kind, wanted)
    judge = choose_kind(plant, kind)
    try:
        return judge.from_json(plant, data)
    except InputError as error:
        raise InputError(
            Message("{name}: {cause}", name=path.name, cause=cause) for cause in error.causes
        ) from error


def _require_kind(path: Path, kind: str, wanted: str | None) -> None:
    if wanted not in (None, kind):
        message = Message(
            "{name} is a {kind} plan, not a {wanted} plan.",
            name=path.name,
            kind=kind,
            wanted=wanted,
        )
        raise InputError(message)
