"""Puts typed cells into the plant, as many as leave it valid. The rest stay as drafts.

Older drafts are tried again each time, since an edit elsewhere may be what they were waiting for.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from solver.messages import InputError, Message
from solver.plant import Plant
from storage.cells import Conventions
from storage.cells.dates import DAY
from storage.editing.checking import faults_since
from storage.editing.drafts import Draft, Drafts, Place
from storage.editing.layouts import Layout, Values, layout_of
from storage.editing.names import Renames, follow_renames, names, renames_between, with_sheet
from storage.editing.period_ends import last_days
from storage.editing.typed import TypedReader
from storage.schema.columns import Sheet
from storage.schema.vocabulary import plain
from storage.validate import Fault
from storage.validate.fault import at
from storage.validate.rows import unknown_name

MOST_SPLITS = 8  # In the search for the edit behind a fault that shows somewhere else.

# What stands or falls together: one cell of a row that exists, or the whole of a new row.
Edit = tuple[Place, ...]
Added = dict[tuple[Sheet, int], int]  # The position in the plant of each row that was new.


@dataclass
class Settled:
    plant: Plant
    drafts: dict[Place, Draft] = field(default_factory=dict)
    renames: list[Renames] = field(default_factory=list)  # For the plans to follow, in turn.
    added: Added = field(default_factory=dict)
    columns: set[int] = field(default_factory=set)  # Those that were typed in.


def settle(
    plant: Plant, drafts: Drafts, typed: Mapping[Place, str], conventions: Conventions
) -> Settled:
    texts = {place: draft.text for place, draft in drafts.items()} | dict(typed)
    settler = _Settler(plant, texts, conventions)
    settler.apply(settler.read(), set(typed))
    settler.settled.columns = {place.column for place in typed}
    return settler.settled


class _Settler:
    def __init__(self, plant: Plant, texts: dict[Place, str], conventions: Conventions) -> None:
        self.settled = Settled(plant)
        self._texts = texts
        self._reader = TypedReader(plant, conventions)
        self._last_days = last_days(plant, texts, self._reader)
        self._values: dict[Place, Any] = {}
        self._layouts: dict[Sheet, Layout] = {}
        self._splits = 0

    def read(self) -> list[Edit]:
        """The edits that change something and whose cells can all be read."""
        edits: list[Edit] = []
        new_rows: dict[tuple[Sheet, int], list[Place]] = defaultdict(list)
        for place, text in self._texts.items():
            if place.row >= 0:
                edits.append((place,))
            elif text.strip():
                new_rows[place.sheet, place.row].append(place)
        edits += [tuple(new_rows[row]) for row in sorted(new_rows, key=lambda row: -row[1])]
        return [edit for edit in edits if self._read(edit)]

    def apply(self, edits: list[Edit], fresh: set[Place]) -> None:
        while edits:
            trial = self._trial(edits)
            found = faults_since(self.settled.plant, trial.plant)
            if not found:
                self._accept(trial)
                return
            blamed = _blame(trial, edits, found)
            for edit, problems in blamed.items():
                self._hold(edit, problems)
            if not blamed:
                self._split(edits, fresh, _elsewhere(found[0]))
                return
            edits = [edit for edit in edits if edit not in blamed]

    def _split(self, edits: list[Edit], fresh: set[Place], problem: Message) -> None:
        if len(edits) == 1 or self._splits == MOST_SPLITS:
            for edit in edits:
                self._hold(edit, {edit[0].column: problem})
            return
        self._splits += 1
        new = [edit for edit in edits if not fresh.isdisjoint(edit)]
        old = [edit for edit in edits if fresh.isdisjoint(edit)]
        half = len(edits) // 2
        for part in (new, old) if new and old else (edits[:half], edits[half:]):
            self.apply(part, fresh)

    def _layout(self, sheet: Sheet) -> Layout:
        if sheet not in self._layouts:
            self._layouts[sheet] = layout_of(self.settled.plant, sheet)
        return self._layouts[sheet]

    def _read(self, edit: Edit) -> bool:
        sheet, row, column = edit[0]
        layout, problems = self._layout(sheet), {}
        for place in edit:
            declared = layout.declared(row, place.column)
            try:
                self._values[place] = self._reader.read(declared, self._texts[place])
                if place in self._last_days:
                    self._values[place] += DAY
            except InputError as error:
                problems[place.column] = error.causes[0]
        if row < 0 and sheet.by_period:
            problems |= self._stray_name(Place(sheet, row, 0))
        if problems:
            self._hold(edit, problems)
        return not problems and (
            row < 0 or _differs(self._values[edit[0]], layout.value(row, column))
        )

    def _stray_name(self, place: Place) -> dict[int, Message]:
        """A grid has no place for a row whose name is unknown, not even on trial."""
        sort, name = place.sheet.columns[0].field, self._values.get(place) or ""
        if name and self._reader.names(sort).find(name):
            return {}
        # A suggestion is slow to find, and of no use when the whole paste is wrong.
        candidates = names(self.settled.plant, sort) if len(self.settled.drafts) < 500 else []
        return {0: unknown_name(sort, name, candidates)}

    def _trial(self, edits: list[Edit]) -> Settled:
        by_sheet: dict[Sheet, Values] = defaultdict(lambda: defaultdict(dict))
        for edit in edits:
            for place in edit:
                by_sheet[place.sheet][place.row][place.column] = self._values[place]
        before = self.settled.plant
        trial = Settled(before)
        for sheet, values in by_sheet.items():
            written = self._layout(sheet).write(self._named_anew(sheet, values))
            if written.content != getattr(before, sheet.field):
                trial.plant = with_sheet(trial.plant, sheet, written.content)
            trial.added |= {(sheet, row): position for row, position in written.added.items()}
        if renames := renames_between(before, trial.plant):
            trial.plant = follow_renames(trial.plant, renames, set(names(before, "item")))
            trial.renames.append(renames)
        return trial

    def _named_anew(self, sheet: Sheet, values: Values) -> Values:
        """A pasted grid row finds its item or machine even if that has just been renamed."""
        for renames in self.settled.renames if sheet.by_period else ():
            new_names = renames.get(sheet.columns[0].field, {})
            for cells in values.values():
                if 0 in cells:
                    cells[0] = new_names.get(cells[0], cells[0])
        return values

    def _accept(self, trial: Settled) -> None:
        self.settled.plant = trial.plant
        self.settled.renames += trial.renames
        self.settled.added |= trial.added
        self._layouts.clear()

    def _hold(self, edit: Edit, problems: Mapping[int, Message]) -> None:
        sheet, row, _ = edit[0]
        for column in sorted({place.column for place in edit} | set(problems)):
            place = Place(sheet, row, column)
            self.settled.drafts[place] = Draft(self._texts.get(place, ""), problems.get(column))


def _differs(typed: Any, held: Any) -> bool:
    if isinstance(typed, float) and isinstance(held, float):
        return not math.isclose(typed, held, rel_tol=1e-14)  # Excel hands back only 15 digits.
    return typed != held


def _blame(trial: Settled, edits: list[Edit], found: list[Fault]) -> dict[Edit, dict[int, Message]]:
    """The edits in whose own rows the faults lie, with the problem of each column."""
    blamed: dict[Edit, dict[int, Message]] = defaultdict(dict)
    for sheet in {fault.sheet for fault in found} & {edit[0].sheet for edit in edits}:
        layout = layout_of(trial.plant, sheet)
        by_row: dict[int, list[Edit]] = defaultdict(list)
        for edit in edits:
            if edit[0].sheet is sheet:
                by_row[trial.added.get((sheet, edit[0].row), edit[0].row)].append(edit)
        twins = {_key(layout, row): row for row in by_row}
        for fault in found:
            if fault.sheet is sheet and (cell := layout.cell_of(fault)):
                row, column = cell
                if row not in by_row and column in layout.key_columns:
                    # Of two rows with one name, the later is reported; the edited one is at fault.
                    row = twins.get(_key(layout, row), row)
                for edit, shown_at in _culprits(layout, by_row.get(row, []), column):
                    blamed[edit].setdefault(shown_at, fault.message)
    return blamed


def _culprits(layout: Layout, in_row: list[Edit], column: int) -> Iterator[tuple[Edit, int]]:
    """The edits of a row that a fault in one of its columns is due to, and where to say so."""
    own = [edit for edit in in_row if any(place.column == column for place in edit)]
    if own or layout.sheet.by_period:
        yield from ((edit, column) for edit in own)
        return
    keys = [edit for edit in in_row if edit[0].column in layout.key_columns]
    for edit in keys if keys and column in layout.key_columns else in_row:
        yield edit, column if edit[0].row < 0 else edit[0].column


def _key(layout: Layout, row: int) -> tuple[str, ...]:
    return tuple(plain(str(layout.value(row, column))) for column in layout.key_columns)


def _elsewhere(fault: Fault) -> Message:
    return at(Message(fault.sheet.name), fault.message)
