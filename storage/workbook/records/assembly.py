"""From a file's tables to a valid plant, or to every reason why there is none."""

from collections.abc import Iterable
from typing import Any

from solver.messages import Message
from solver.plant import Period, Plant, Settings
from storage import validate
from storage.cells.names import Names
from storage.schema import sheets
from storage.schema.columns import Sheet
from storage.schema.ordering import in_sheet_order
from storage.workbook.choices import ImportChoices
from storage.workbook.formats.grid import Book
from storage.workbook.notes import Notes, Place
from storage.workbook.periods.dates import include_last_days
from storage.workbook.periods.reader import PeriodReader
from storage.workbook.progress import ImportProgress
from storage.workbook.records import merging, moments, partial
from storage.workbook.records.body import real_totals
from storage.workbook.records.conventions import Evidence
from storage.workbook.records.extraction import read_settings, read_table
from storage.workbook.records.record import Record, Records
from storage.workbook.tables.layout import Matcher
from storage.workbook.tables.table import Table

# Required columns in which a blank is a plain 0.
_ZERO_IF_BLANK = ("min_batch", "demand_per_day")
_LISTED_ON = {
    "item": sheets.ITEMS,
    "item or family": sheets.ITEMS,
    "syrup": sheets.ITEMS,
    "machine": sheets.MACHINES,
    "stage": sheets.STAGES,
}


class Assembly:
    def __init__(
        self,
        book: Book,
        tables: list[Table],
        choices: ImportChoices,
        notes: Notes,
        progress: ImportProgress,
    ) -> None:
        self._book, self._choices, self._notes, self._progress = book, choices, notes, progress
        self._tables = [table for table in tables if table.usable]
        self._unread = {table.sheet for table in tables if not table.usable}
        self._evidence = Evidence(book, self._tables, choices, progress.part(0, 0))
        self._records: Records = {sheet: [] for sheet in sheets.SHEETS}

    def plant(self, base: Plant | None) -> Plant | None:
        self._evidence.note_contradictions(self._notes)
        self._read(base)
        self._reconcile(base)
        self._progress(0.7)
        plant = self._build()
        self._progress(0.8)
        for fault in validate.faults(plant):
            if self._is_news(fault):
                self._notes.error(self._place(fault), fault.message)
        if self._notes.errors or self._notes.questions:
            return None
        self._progress(0.9)
        for doubt in validate.warnings(plant):
            self._notes.warn(self._place(doubt), doubt.message)
        return in_sheet_order(plant)

    def _read(self, base: Plant | None) -> None:
        listed = [item.name for item in base.items] if base else []
        real = Names(real_totals(self._tables, self._notes) + listed)
        total, done = sum(len(table.grid.rows) for table in self._tables), 0
        for table in self._tables:
            share = 0.5 * done / total, 0.5 * (done + len(table.grid.rows)) / total
            if table.sheet is sheets.SETTINGS:
                matcher = Matcher(table.sheet, self._choices)
                found = read_settings(table, matcher, self._evidence, self._notes)
            else:
                progress = self._progress.part(*share)
                found = read_table(table, self._evidence, real, self._notes, progress)
            self._records[table.sheet] += found
            done += len(table.grid.rows)
        include_last_days(self._records[sheets.PERIODS], self._notes)
        moments.whole_days_down(self._records[sheets.DOWNTIME], self._notes)

    def _reconcile(self, base: Plant | None) -> None:
        records, notes = self._records, self._notes
        if base is not None:
            self._fill_from(base)
        for sheet in sheets.ITEMS, sheets.MACHINES:
            if not records[sheet] and sheet not in self._unread:
                records[sheet] = partial.names_from_rates(sheet, records, notes)
        records[sheets.ITEMS] = partial.add_stock(records[sheets.ITEMS], notes)
        for sheet in sheets.ITEMS, sheets.MACHINES, sheets.STAGES, sheets.PERIODS:
            records[sheet] = merging.merge(sheet, records[sheet], notes)
        merging.resolve_names(records)
        self._progress(0.55)
        reader = PeriodReader(self._tables, records, self._evidence, notes)
        periods = reader.periods()
        if sheets.DEMAND in self._unread:  # Without its periods, these cannot be judged.
            records.update({sheet: [] for sheet in sheets.BY_PERIOD})
        reader.assign(periods)
        self._keep_periods(periods)
        for sheet in sheets.SHEETS:
            self._progress(0.6)
            records[sheet] = self._stated(sheet, merging.merge(sheet, records[sheet], notes))

    def _fill_from(self, base: Plant) -> None:
        """A CSV file holds one table, and the project all the others."""
        table, old = self._tables[0], partial.project_records(base)
        new = self._records[table.sheet]
        if not table.rows:
            self._notes.error(table.source, Message("The file has a header but no rows."))
        table.only_stock |= table.sheet is sheets.ITEMS and table.fields() == {
            "name",
            "initial_stock",
        }
        self._records.update(old | {table.sheet: new})
        if table.sheet is not sheets.ITEMS:
            merging.resolve_names(self._records)
        self._records[table.sheet] = partial.replace_table(
            table, new, old[table.sheet], self._notes
        )

    def _keep_periods(self, periods: list[Period]) -> None:
        listed = {record.values.get("name"): record for record in self._records[sheets.PERIODS]}
        kept = []
        for index, period in enumerate(periods):
            record = listed.get(period.name) or Record(None, index, {})
            record.values = {"name": period.name, "start": period.start, "end": period.end}
            kept.append(record)
        self._records[sheets.PERIODS] = kept

    def _stated(self, sheet: Sheet, records: list[Record]) -> list[Record]:
        """Without the rows that state nothing, such as a setup for a pair that has no rate."""
        if sheet.by_period:
            measure = sheet.columns[-1].field
            return [record for record in records if record.values.get(measure) is not None]
        if sheet is not sheets.RATES:
            return records
        for record in records:
            if record.across and record.values.get("time_per_unit") == 0:
                problem = Message("0 may mean no time, or that it cannot be made. Leave it empty.")
                self._notes.error(record.place(sheet, "time_per_unit"), problem)
        return [r for r in records if not r.across or "time_per_unit" in r.values]

    def _build(self) -> Plant:
        records = self._records
        settings = next(iter(_rows(sheets.SETTINGS, records[sheets.SETTINGS])), Settings())
        calendar = Plant(
            settings,
            shifts=_rows(sheets.SHIFTS, _complete(records[sheets.SHIFTS])),
            downtime=_rows(sheets.DOWNTIME, _complete(records[sheets.DOWNTIME])),
        )
        moments.to_working_minutes(records, calendar, self._book.day_zero, self._notes)
        return Plant(settings, **{s.field: _rows(s, records[s]) for s in sheets.TABLES})

    def _record(self, fault: validate.Fault) -> Record | None:
        if fault.row is None and fault.sheet is not sheets.SETTINGS:
            return None
        return self._records[fault.sheet][fault.row or 0]

    def _is_news(self, fault: validate.Fault) -> bool:
        """False for what merely follows from a cell or a header that has been reported."""
        record = self._record(fault)
        if record is None or fault.field is None:
            return not (self._unread or self._notes.questions)
        if record.faulty and record.values.get(fault.field) is None:
            return False
        refers = fault.sheet.column(fault.field).refers
        return not self._unread or not (
            refers == "period" or _LISTED_ON.get(refers or "") in self._unread
        )

    def _place(self, fault: validate.Fault) -> Place:
        record = self._record(fault)
        if record is None:
            sources = (table.source for table in self._tables if table.sheet is fault.sheet)
            return next(sources, fault.sheet.name)
        return record.place(fault.sheet, fault.field)


def _complete(records: list[Record]) -> list[Record]:
    return [
        r for r in records if None not in (r.values.get(f, ()) for f in ("days", "start", "end"))
    ]


def _rows(sheet: Sheet, records: Iterable[Record]) -> tuple[Any, ...]:
    blanks = [
        (c.field, 0.0 if c.field in _ZERO_IF_BLANK else sheet.blank(c)) for c in sheet.columns
    ]
    return tuple(
        sheet.row_type(
            **{
                f: blank if (value := record.values.get(f)) is None else value
                for f, blank in blanks
            }
        )
        for record in records
    )
