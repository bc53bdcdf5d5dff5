"""A plant from a workbook or a project, for callers without a window to ask questions in."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from solver.messages import Message
from solver.plant import Plant
from storage.project import is_project, read_project
from storage.workbook import ImportChoices, read_workbook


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
