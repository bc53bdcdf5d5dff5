"""The faults that an edit brings into a valid plant, without rereading the rows it left alone."""

from dataclasses import replace
from itertools import compress, count
from operator import attrgetter, is_not
from typing import Any

from solver.plant import Plant
from storage.editing.names import SOURCES, with_sheet
from storage.schema.columns import Sheet
from storage.schema.sheets import TABLES
from storage.validate import Fault, faults
from storage.validate.rows import known_names, row_faults
from storage.validate.rules import rule_faults


def faults_since(valid: Plant, edited: Plant) -> list[Fault]:
    """The same as `faults(edited)`."""
    before, after = known_names(valid), known_names(edited)
    if valid.stages != edited.stages or any(before[sort] - after[sort] for sort in before):
        return faults(edited)  # Any row may name what is gone.
    excerpt, positions = edited, {}
    for sheet in set(TABLES) - {source for source, _ in SOURCES.values()}:
        rows = getattr(edited, sheet.field)
        positions[sheet] = _in_question(sheet, getattr(valid, sheet.field), rows)
        excerpt = with_sheet(excerpt, sheet, tuple(rows[row] for row in positions[sheet]))
    found = [
        replace(fault, row=positions[fault.sheet][fault.row])
        if fault.sheet in positions and fault.row is not None
        else fault
        for fault in row_faults(excerpt)
    ]
    return [*found, *rule_faults(edited)]


def _in_question(sheet: Sheet, old: tuple[Any, ...], new: tuple[Any, ...]) -> list[int]:
    """The positions of the rows that changed, and of those that they might repeat."""
    if old is new:
        return []
    if len(old) == len(new):  # As after typing in a cell, which must be quick on a long sheet.
        changed = list(compress(count(), map(is_not, old, new)))
    else:
        untouched = set(map(id, old))
        changed = [position for position, row in enumerate(new) if id(row) not in untouched]
    if not sheet.key or sheet.by_period:  # A grid has one cell for each key.
        return changed
    key_of = attrgetter(*sheet.key)
    keys = {key_of(new[position]) for position in changed}
    return list(compress(count(), map(keys.__contains__, map(key_of, new))))
