"""A whole import: from a file to a plant, or to all that stands in its way."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from threading import Event

from solver.messages import InputError, Message
from solver.plant import Plant
from storage.validate.rows import known_names
from storage.workbook.choices import ImportChoices
from storage.workbook.formats.grid import Book
from storage.workbook.formats.opening import open_book
from storage.workbook.notes import Notes
from storage.workbook.progress import ImportProgress
from storage.workbook.records.assembly import Assembly
from storage.workbook.tables.recognition import recognise
from storage.workbook.tables.table import Table

_OPENING = 0.6  # The share of an import that goes on opening the file.
_FLAGS = {
    "decimal": "{question} Use --decimal point or --decimal comma.",
    "dates": "{question} Use --dates dmy or --dates mdy.",
}


@dataclass(frozen=True)
class Reading:
    plant: Plant
    warnings: tuple[Message, ...]
    tables: tuple[Table, ...]  # What was recognised: each has `source`, `sheet` and `rows`.
    ignored: tuple[str, ...]  # The file's other sheets.


@dataclass(frozen=True)
class Survey:
    """All that a file gives, good or bad. There is a plant only without errors and questions."""

    book: Book
    plant: Plant | None
    tables: tuple[Table, ...]
    errors: tuple[Message, ...]
    warnings: tuple[Message, ...]
    questions: dict[str, Message]  # By the field of `ImportChoices` that answers each.

    @property
    def ignored(self) -> tuple[str, ...]:
        read = {table.grid for table in self.tables}
        return tuple(grid.name for grid in self.book.grids if grid.rows and grid not in read)


def read_workbook(
    path: Path | str,
    choices: ImportChoices | None = None,
    base: Plant | None = None,
    on_progress: Callable[[float], None] | None = None,
    cancel: Event | None = None,
) -> Reading:
    """The plant in a workbook, or `base` with one table replaced by a CSV file.

    Raises `InputError` with every cause, or `Cancelled` soon after `cancel` is set.
    `on_progress` is given the share done, from 0 to 1.
    """
    found = survey_file(
        Path(path), choices or ImportChoices(), base, ImportProgress(on_progress, cancel)
    )
    if found.plant is None:
        asked = [Message(_FLAGS[name], question=cell) for name, cell in found.questions.items()]
        # A sheet that was passed over may be the cause of the errors.
        unread = set(found.ignored)
        clues = [warning for warning in found.warnings if warning.values.get("place") in unread]
        raise InputError([*found.errors, *asked, *clues])
    return Reading(found.plant, found.warnings, found.tables, found.ignored)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """An import makes many objects and no garbage, and a full collection stalls every thread."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


@_collector_paused()
def survey_file(
    path: Path, choices: ImportChoices, base: Plant | None, progress: ImportProgress
) -> Survey:
    """Raises `InputError` only for a file that cannot be opened."""
    known = [name for names in known_names(base).values() for name in names] if base else []
    book = open_book(path, known, progress.part(0, _OPENING))
    return survey_book(book, choices, base, progress.part(_OPENING, 1))


@_collector_paused()
def survey_book(
    book: Book, choices: ImportChoices, base: Plant | None, progress: ImportProgress
) -> Survey:
    """Reads an open file again, as the planner's choices change."""
    notes, plant = Notes(), None
    base = base if book.is_text else None
    notes.warnings = dict.fromkeys(book.warnings)
    tables = recognise(book, choices, base, notes)
    if book.is_text and (base is None or not tables):
        problem = Message(
            "This is not a workbook. A CSV file can only replace one table of a plant that has "
            "been imported."
            if base is None
            else "No table was found in the file."
        )
        if base is None or not notes.errors:
            notes = Notes()
            notes.error(book.grids[0].name, problem)
    elif not book.is_text or tables[0].usable:
        plant = Assembly(book, tables, choices, notes, progress).plant(base)
    progress(1)
    return Survey(
        book, plant, tuple(tables), tuple(notes.errors), tuple(notes.warnings), notes.questions
    )
