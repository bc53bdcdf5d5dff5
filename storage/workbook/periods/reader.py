"""Works out the plant's periods, and which of them each header, row and order line means."""

from datetime import datetime

from solver.messages import InputError, Message
from solver.plant import Period
from storage.cells.names import loose
from storage.cells.raw import Raw, as_text
from storage.schema import sheets
from storage.schema.columns import Sheet
from storage.validate.doubts import some
from storage.validate.rows import unknown_name
from storage.workbook.notes import Notes, Place
from storage.workbook.periods.dates import Finder, dated_periods
from storage.workbook.periods.labels import Label, natural_order, read_label
from storage.workbook.records.conventions import Evidence
from storage.workbook.records.record import Record, Records
from storage.workbook.tables.table import Table


class PeriodReader:
    def __init__(
        self, tables: list[Table], records: Records, evidence: Evidence, notes: Notes
    ) -> None:
        self._tables, self._records, self._evidence, self._notes = tables, records, evidence, notes
        self._listed = Finder(
            [
                Period(record.values["name"], record.values.get("start"), record.values.get("end"))
                for record in records[sheets.PERIODS]
                if record.values.get("name")
            ]
        )
        self._from_project = any(record.table is None for record in records[sheets.PERIODS])
        self._labels: dict[tuple[Table | None, Raw], Label | None] = {}

    def periods(self) -> list[Period]:
        """Demand's columns. Order lines take theirs from Periods, else Capacity, else their own."""
        demand = [table for table in self._tables if table.sheet is sheets.DEMAND and table.rows]
        listed = self._listed
        if not demand:
            asked = self._from_project or any(r.table is None for r in self._records[sheets.DEMAND])
            return self._in_order(listed.periods) if asked else []
        own = self._labels_of(sheets.DEMAND)
        if not any(table.across for table in demand):
            if listed.periods:
                return self._in_order(listed.periods)
            if capacity := self._labels_of(sheets.CAPACITY):
                grid = any(t.sheet is sheets.CAPACITY and t.across for t in self._tables)
                return self._from_labels(capacity, as_columns=grid)
            periods = self._from_labels(own, as_columns=False)
            problem = Message(
                "With no Periods or Capacity sheet, the periods are those of its rows: {names}.",
                names=some([period.name for period in periods]),
            )
            self._notes.warn(demand[0].source, problem)
            return periods
        found = {listed.starting(label) for label in own}
        if listed.periods and None not in found:
            return self._in_order([period for period in listed.periods if period.name in found])
        if listed.periods and not self._from_project:
            return self._in_order(listed.periods)
        periods = self._from_labels(own, as_columns=True)
        return listed.periods if listed.is_dated and periods and not periods[0].start else periods

    @staticmethod
    def _in_order(periods: list[Period]) -> list[Period]:
        if all(period.start for period in periods):
            return sorted(periods, key=lambda period: period.start or datetime.min)
        return periods

    def _labels_of(self, sheet: Sheet) -> dict[Label, Place]:
        """Each label on a sheet, with the first cell that has it."""
        records = []
        for table in self._tables:
            if table.sheet is sheet and table.across_column is sheets.PERIOD and table.rows:
                headers = [Record(table, table.header, {"period": h.raw}, h) for h in table.across]
                self._refuse_repeats(sheet, headers)
                records += headers
        labels: dict[Label, Place] = {}
        for record in (*records, *self._records[sheet]):
            label = self._label(sheet, record)
            if label and label not in labels:
                labels[label] = record.place(sheet, "period")
        return labels

    def _refuse_repeats(self, sheet: Sheet, headers: list[Record]) -> None:
        seen = set()
        for record in headers:
            if label := self._label(sheet, record):
                name = self._listed.named(label.name) or label.name
                if name.casefold() in seen:
                    problem = Message("Two columns are headed {period}.", period=name)
                    self._notes.error(record.place(sheet, "period"), problem)
                seen.add(name.casefold())

    def _label(self, sheet: Sheet, record: Record) -> Label | None:
        table, raw = record.table, record.values.get("period")
        if (table, raw) not in self._labels:
            label = None
            if raw is not None and (table is None or self._is_listed_name(raw)):
                label = Label(as_text(raw))
            elif raw is not None and table is not None:
                try:
                    label = read_label(raw, self._evidence.of(table.heading("period") or table))
                except InputError as error:
                    self._notes.refuse(record.place(sheet, "period"), error)
            self._labels[table, raw] = label
        return self._labels[table, raw]

    def _is_listed_name(self, raw: Raw) -> bool:
        return not self._from_project and self._listed.names.find(as_text(raw)) is not None

    def _from_labels(self, labels: dict[Label, Place], as_columns: bool) -> list[Period]:
        place = next(iter(labels.values()), sheets.DEMAND.name)
        starts = {label.start: label for label in labels if label.start}
        if starts and all(label.start for label in labels):
            periods = dated_periods(starts, as_columns)
            if periods is not None:
                return periods
            if not as_columns and len(starts) > 1:
                problem = Message(
                    "The dates are not evenly spaced, so they do not tell the periods. Add a "
                    "Periods sheet, with the Start and End of each."
                )
                self._notes.error(place, problem)
        elif any(not label.short_year for label in starts.values()):
            undated = next(label for label in labels if not label.start)
            problem = Message(
                "“{name}” is not a date, as the other periods are.", name=undated.name
            )
            self._notes.error(labels[undated], problem)
        spellings: dict[str, str] = {}
        for label in labels:
            spellings.setdefault(loose(label.name), label.name)
        typed = list(spellings.values())
        names = natural_order(typed, as_columns) if typed else []
        if as_columns and names != typed:
            problem = Message("The periods were put in the order {names}.", names=some(names))
            self._notes.warn(place, problem)
        return [Period(name) for name in names]

    def assign(self, periods: list[Period]) -> None:
        """Replace each record's label by a period's name, or drop the record and say so."""
        finder = Finder(periods)
        for sheet in sheets.BY_PERIOD:
            labels = self._labels_of(sheet)
            names = {label: finder.starting(label) for label in labels}
            # While a date is in doubt, so are the periods.
            strays = (
                {} if self._notes.questions else {k: v for k, v in labels.items() if not names[k]}
            )
            if sheet is sheets.DEMAND and finder.is_dated:
                for label in [label for label in strays if not label.end]:
                    if label.start:
                        names[label] = self._period_of_order(finder, label.start, strays.pop(label))
            covered = len(set(names.values()) - {None}) == len(periods)
            self._report(sheet, strays, finder, covered)
            self._records[sheet] = self._renamed(sheet, names)

    def _report(
        self, sheet: Sheet, strays: dict[Label, Place], finder: Finder, covered: bool
    ) -> None:
        """Data that runs further than Demand is left out; data beside its periods is a mistake."""
        from_project = not any(table.sheet is sheet for table in self._tables)
        spare = []
        for count, (label, place) in enumerate(strays.items()):
            within = label.start is not None and finder.due_in(label.start)[1]
            further = sheet is sheets.CAPACITY and covered and not within
            if further or from_project or not finder.periods or self._listed.starting(label):
                spare.append(label.name)
            else:
                self._notes.error(place, _unknown(label, finder, with_suggestion=count < 50))
        if spare:
            problem = Message("Left out, as Demand has no such period: {names}.", names=some(spare))
            self._notes.warn(sheet.name, problem)

    def _renamed(self, sheet: Sheet, names: dict[Label, str | None]) -> list[Record]:
        kept = []
        for record in self._records[sheet]:
            label = self._label(sheet, record)
            if record.values.get("period") is None or (label and names[label]):
                record.values["period"] = label and names[label]
                kept.append(record)
        return kept

    def _period_of_order(self, finder: Finder, due: datetime, place: Place) -> str | None:
        name, within = finder.due_in(due)
        if not within:
            template = (
                "Demand for {day} is overdue, and was put in the first period."
                if name
                else "Demand for {day} falls after the last period, and was left out."
            )
            self._notes.warn(place, Message(template, day=as_text(due)))
        return name


def _unknown(label: Label, finder: Finder, with_suggestion: bool) -> Message:
    if label.start and not finder.is_dated:
        return Message(
            "{day} is a date, but the periods have none. Add a Periods sheet.", day=label.name
        )
    problem = unknown_name("period", label.name, finder.names.all if with_suggestion else ())
    return Message(
        "{problem} The periods are {names}.", problem=problem, names=some(finder.names.all)
    )
