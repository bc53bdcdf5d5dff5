"""An exported workbook as a plan. A change made in Excel is read or refused, never ignored."""

from collections import Counter
from collections.abc import Callable
from dataclasses import MISSING, fields, replace
from operator import ne
from pathlib import Path
from typing import Any, NamedTuple, get_args, get_type_hints

from solver.messages import InputError, Message
from storage.cells import parse
from storage.export.record import SHEET_NAME, ExportedTable, comparable, read_record
from storage.schema.columns import Column, Holds
from storage.workbook import ImportProgress
from storage.workbook.formats.grid import Grid
from storage.workbook.formats.opening import open_book

HOLDS = {str: Holds.NAME, float: Holds.NUMBER, int: Holds.COUNT, bool: Holds.YES_NO}


class Line(NamedTuple):
    row: int  # Among the grid's.
    raw: list[Any]  # In the order of the exported columns, wherever they stand now.
    values: tuple[Any, ...]


class ExportedWorkbook:
    def __init__(self, path: Path) -> None:
        self._name = path.name
        self._sheets = {grid.name: grid for grid in open_book(path, (), ImportProgress()).grids}
        if SHEET_NAME not in self._sheets:
            message = Message(
                "{name} is not a plan exported by Lotwright, or has lost its hidden sheet "
                "'{sheet}'. Export the plan again.",
                name=path.name,
                sheet=SHEET_NAME,
            )
            raise InputError(message)
        try:
            cells = (row[0] for row in self._sheets[SHEET_NAME].rows)
            self.result, self._tables = read_record(cells)
        except ValueError as error:
            message = Message(
                "{name}: the hidden sheet '{sheet}' was changed, or comes from a newer Lotwright. "
                "Export the plan again.",
                name=path.name,
                sheet=SHEET_NAME,
            )
            raise InputError(message) from error

    def with_edits(self, plan: Any, on_warning: Callable[[Message], None]) -> Any:
        """`plan` is the one that was exported. Raises InputError for what cannot be read."""
        causes: list[Message] = []
        for table in self._tables:
            sheet = _Sheet(self._name, table, self._sheets.get(table.sheet))
            try:
                plan = sheet.edit(plan, on_warning)
            except InputError as error:
                causes += error.causes
        if causes:
            raise InputError(causes)
        return plan


class _Sheet:
    def __init__(self, file: str, table: ExportedTable, grid: Grid | None) -> None:
        self.file = file
        self.table = table
        self.grid = grid or Grid(table.sheet)
        self.header, *rows = table.rows
        self.exported = [tuple(row) for row in rows]
        self.editable = [n for n, field in enumerate(table.fields) if field and table.entries]
        self.places: list[int] = []

    def edit(self, plan: Any, on_warning: Callable[[Message], None]) -> Any:
        lines = self._lines()
        # The others only follow from the plan, and may be sorted, trimmed or deleted at will.
        essential = self.table.machine is not None or bool(self.editable)
        if lines is None:
            if essential:
                raise self._error(
                    "{file}: the sheet '{sheet}', or one of its headings, is missing. Put it back "
                    "as it was exported: {headings}.",
                    headings=", ".join(self.header),
                )
            return plan
        if self.editable and self._entries_differ(plan, lines):
            plan = self._read_entries(plan, lines)
            on_warning(
                self._message(
                    "{file}: '{sheet}' was changed in Excel. Its rows and their {columns} are "
                    "read as they stand now, and its other columns are worked out again.",
                    columns=", ".join(self.header[n] for n in self.editable),
                )
            )
            return plan
        self._refuse_changed_cells(lines)
        if essential and not self.editable and [line.values for line in lines] != self.exported:
            raise self._error(
                "{file}: rows of '{sheet}' were added, moved or deleted, which cannot be read "
                "back. Undo that, and make the change in Lotwright."
            )
        return plan

    def _lines(self) -> list[Line] | None:
        """The rows below the header that are not blank; None if there is no header."""
        for top, cells in enumerate(self.grid.rows):
            labels = [comparable(cell) for cell in cells]
            if all(label in labels for label in self.header):
                self.places = [labels.index(label) for label in self.header]
                lines = []
                for row in range(top + 1, len(self.grid.rows)):
                    raw = [self.grid.cell(row, place) for place in self.places]
                    lines.append(Line(row, raw, tuple(map(comparable, raw))))
                return [line for line in lines if self._is_filled(line)]
        return None

    def _is_filled(self, line: Line) -> bool:
        """Clearing an entry's own cells deletes it, whatever is left of its times."""
        own = self.editable or range(len(line.values))
        return any(line.values[n] is not None for n in own)

    def _entries_differ(self, plan: Any, lines: list[Line]) -> bool:
        before = [tuple(row[n] for n in self.editable) for row in self.exported]
        now = [tuple(line.values[n] for n in self.editable) for line in lines]
        return before != now if self._is_sequence(plan) else Counter(before) != Counter(now)

    def _entry_type(self, plan: Any) -> Any:
        return get_args(get_type_hints(type(plan))[str(self.table.entries)])[0]

    def _is_sequence(self, plan: Any) -> bool:
        """One machine's share of the entries, in running order."""
        return "machine" in get_type_hints(self._entry_type(plan))

    def _read_entries(self, plan: Any, lines: list[Line]) -> Any:
        name, entry_type = str(self.table.entries), self._entry_type(plan)
        entries, rows = list(getattr(plan, name)), self._parse(entry_type, lines)
        if self._is_sequence(plan):
            entries = [entry for entry in entries if entry.machine != self.table.machine]
            entries += [entry_type(machine=self.table.machine, **row) for row in rows]
            return replace(plan, **{name: tuple(entries)})
        # An entry that is still named keeps its place, and whatever the sheet does not show.
        kept = []
        for entry in entries:
            for row in rows:
                if all(getattr(entry, k) == v for k, v in row.items() if isinstance(v, str)):
                    kept.append(replace(entry, **row))
                    rows.remove(row)
                    break
        return replace(plan, **{name: (*kept, *(entry_type(**row) for row in rows))})

    def _parse(self, entry_type: Any, lines: list[Line]) -> list[dict[str, Any]]:
        types = get_type_hints(entry_type)
        defaults = {field.name: field.default for field in fields(entry_type)}
        rows: list[dict[str, Any]] = [{} for _ in lines]
        causes: list[Message] = []
        for n in self.editable:
            field = str(self.table.fields[n])
            column = Column(self.header[n], field, HOLDS[types[field]], Message(""), signed=True)
            for line, row in zip(lines, rows, strict=True):
                try:
                    value = parse(column, line.raw[n])
                    row[field] = defaults[field] if value is None else value
                    if row[field] is MISSING:
                        raise InputError(Message("{column} is blank.", column=column.name))
                except InputError as error:
                    template = "{file}: {cell}: {cause}"
                    cell = self._cell(line, n)
                    causes += [self._message(template, cell=cell, cause=c) for c in error.causes]
        if causes:
            raise InputError(causes)
        return rows

    def _refuse_changed_cells(self, lines: list[Line]) -> None:
        known, present = set(self.exported), {line.values for line in lines}
        lost = [row for row in self.exported if row not in present]
        changed = [line for line in lines if line.values not in known]
        if lost and changed:  # Without a lost row, a new one is the planner's own note.
            line = changed[0]
            was = min(lost, key=lambda row: sum(map(ne, row, line.values)))
            n = list(map(ne, was, line.values)).index(True)
            raise self._error(
                "{file}: {cell} was changed, and {column} cannot be read back "
                "from Excel. Undo that, and make the change in Lotwright.",
                cell=self._cell(line, n),
                column=self.header[n],
            )

    def _cell(self, line: Line, n: int) -> str:
        return self.grid.place(line.row, self.places[n])

    def _message(self, template: str, **values: object) -> Message:
        return Message(template, file=self.file, sheet=self.table.sheet, **values)

    def _error(self, template: str, **values: object) -> InputError:
        return InputError(self._message(template, **values))
