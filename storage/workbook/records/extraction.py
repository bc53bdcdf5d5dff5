"""Reads the cells of a table into records."""

import math
from collections.abc import Iterator
from typing import Any

from solver.messages import InputError, Message
from storage.cells import parse
from storage.cells.names import Names
from storage.cells.raw import Raw, as_text, is_dash, sound
from storage.cells.units import unit_problem
from storage.schema import sheets
from storage.schema.columns import Column, Holds
from storage.schema.vocabulary import fold, words
from storage.validate.fault import suggest
from storage.workbook.notes import Notes
from storage.workbook.progress import ImportProgress
from storage.workbook.records.body import data_rows
from storage.workbook.records.conventions import Evidence
from storage.workbook.records.record import Record
from storage.workbook.tables.headers import likely_column
from storage.workbook.tables.layout import Matcher
from storage.workbook.tables.table import Heading, Table

FAULTY: Any = object()


class CellReader:
    """Reads the cells beneath one heading, reporting those that it cannot."""

    def __init__(self, table: Table, heading: Heading, evidence: Evidence, notes: Notes) -> None:
        assert heading.column is not None
        self.heading, self.column, self.position = heading, heading.column, heading.position
        self._table, self._notes, self._conventions = table, notes, evidence.of(heading)
        self._as_is = self.column.holds in (Holds.NUMBER, Holds.MINUTES) and not heading.unit.text
        self._in_pairs = not table.sheet.by_period and heading in table.across
        self._seen: dict[str, Any] = {}

    def __call__(self, index: int, raw: Raw) -> Any:
        if raw is None or (self._as_is and type(raw) is float and not self._table.grid.merged):
            return raw
        if isinstance(raw, str) and raw in self._seen:
            return self._seen[raw]
        try:
            value = self._read(index, raw)
        except InputError as error:
            self._notes.refuse(self._table.grid.place(index, self.position), error)
            return FAULTY
        if isinstance(raw, str) and not self._table.grid.merged:
            self._seen[raw] = value
        return value

    def _read(self, index: int, raw: Raw) -> Any:
        table, column = self._table, self.column
        if column.refers == "period":  # A name or a date, which only the periods can tell.
            return raw if sound(raw) is not None else None
        if table.sheet is sheets.CAPACITY and column.field == "minutes" and is_dash(raw):
            problem = Message("A dash for Capacity was read as 0 minutes.")
            self._notes.warn(table.grid.place(index, self.position), problem)
            return 0.0
        if self._in_pairs and isinstance(raw, str) and fold(raw) in words("not_applicable"):
            return None
        value = parse(column, raw, self._conventions, self.heading.unit)
        if value and column.field == "quantity" and (index, self.position) in table.grid.merged:
            raise InputError(
                Message("A merged cell may be a quantity for each or for all. Unmerge it.")
            )
        return value


def read_table(
    table: Table, evidence: Evidence, real: Names, notes: Notes, progress: ImportProgress
) -> Iterator[Record]:
    listed = [CellReader(table, heading, evidence, notes) for heading in table.headings]
    across = [CellReader(table, heading, evidence, notes) for heading in table.across]
    over = table.across_column
    every = max(2000 // (len(listed) + len(across)), 1)
    for index, row in data_rows(table, real, notes):
        table.rows += 1
        if table.rows % every == 0:
            progress(index / len(table.grid.rows))
        record = Record(table, index, {"machine": table.machine} if table.machine else {})
        for reader in listed:
            _set(record, reader.column, reader(index, row[reader.position]), notes)
        if over is None:
            if not _is_stopped(record, listed, row):
                yield record
            continue
        empty = True
        for reader in across:
            value = reader(index, row[reader.position])
            if value is not None:
                heading, empty = reader.heading, False
                label = heading.raw if over.refers == "period" else heading.text
                cell = Record(
                    table, index, record.values | {over.field: label}, heading, record.faulty
                )
                _set(cell, reader.column, value, notes)
                yield cell
        if empty and table.sheet.by_period and record.values.get("period"):
            yield record  # It still names a period.


def _set(record: Record, column: Column, value: Any, notes: Notes) -> None:
    held = record.values.get(column.field)
    if value is FAULTY:
        record.faulty, value = True, None
    if held is None or (value is not None and column.field == "machine"):
        record.values[column.field] = value
    elif value is not None and record.table and not math.isclose(held, value, rel_tol=0.02):
        problem = Message("Time per unit and Units per hour disagree. Give only one.")
        notes.error(record.place(record.table.sheet, column.field), problem)


def _is_stopped(record: Record, listed: list[CellReader], row: list[Raw]) -> bool:
    """A speed of 0, or a dash for the time, says that the machine cannot make the item."""
    if record.values.get("time_per_unit", 0) is not None or record.faulty:
        return False
    return any(r.column.field == "time_per_unit" and row[r.position] is not None for r in listed)


def read_settings(
    table: Table, matcher: Matcher, evidence: Evidence, notes: Notes
) -> Iterator[Record]:
    """A record for each setting."""
    names, values = table.heading("setting"), table.heading("value")
    assert names and values
    columns = sheets.SETTINGS.columns
    for index, row in data_rows(table, Names(), notes):
        name, raw = as_text(row[names.position]), row[values.position]
        match = matcher(name, columns)
        place = table.grid.place(index, names.position)
        if match is None:
            likely = likely_column(name, sheets.SETTINGS, columns)
            if (likely or raw is not None) and fold(name) not in matcher.by_hand:
                problem = Message("The setting “{name}” is not known, and was ignored.", name=name)
                notes.warn(place, suggest(problem, likely.name if likely else None))
            continue
        table.rows += 1
        try:
            if problem_with_unit := unit_problem(match.column, match.unit):
                raise InputError(problem_with_unit)
            value = parse(match.column, raw, evidence.of(values), match.unit)
        except InputError as error:
            notes.refuse(table.grid.place(index, values.position), error)
        else:
            yield Record(table, index, {match.column.field: value}, values)
