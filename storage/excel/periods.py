"""Works out the plant's periods, and which of them each header, row and order line means."""

from bisect import bisect_right
from datetime import datetime, time, timedelta
from itertools import pairwise

from solver.messages import InputError, Message
from solver.plant import Period
from storage import sheets
from storage.cells.dates import is_whole_day
from storage.cells.raw import Raw, as_text
from storage.columns import Sheet
from storage.excel.conventions import Evidence
from storage.excel.names import Names
from storage.excel.notes import Notes, Place
from storage.excel.period_labels import Label, month_after, natural_order, read_label
from storage.excel.record import Record, Records
from storage.excel.table import Table
from storage.validate.doubts import some
from storage.validate.rows import unknown_name

DAY = timedelta(1)


def include_last_days(listed: list[Record], notes: Notes) -> None:
    """A week typed as Monday to Sunday ends at Sunday's end, not at its start."""
    spans = [(record.values.get("start"), record.values.get("end")) for record in listed]
    if not spans or not all(start and end for start, end in spans):
        return
    typed = [record.raw("end") for record in listed]
    if None not in typed and ends_are_last_days(spans, typed):  # type: ignore[arg-type]
        for record in listed:
            record.values["end"] += DAY
        problem = Message("Each End was read as the period's last day, and counts in full.")
        notes.warn(listed[0].place(sheets.PERIODS, "end"), problem)


def ends_are_last_days(spans: list[tuple[datetime, datetime]], typed: list[Raw]) -> bool:
    if any(end.time() != time() for _, end in spans):
        return False
    if any(isinstance(raw, str) and not is_whole_day(raw) for raw in typed):
        return False
    gaps = {start - end for (_, end), (start, _) in pairwise(sorted(spans))}
    if not gaps:
        start, end = spans[0]
        return is_whole_day(typed[0]) and (
            end == start or bool((end - start).days % 7 and end.day != 1)
        )
    return gaps == {DAY} or (min(gaps) >= DAY and all(map(is_whole_day, typed)))


class Finder:
    """Finds a label among some periods, by name or by date."""

    def __init__(self, periods: list[Period]) -> None:
        self.periods = periods
        self.names = Names(period.name for period in periods)
        self._dated = sorted((p.start, p.name) for p in periods if p.start and p.end)
        self._starts = [start for start, _ in self._dated]
        self._end = max((p.end for p in periods if p.start and p.end), default=None)

    def starting(self, label: Label) -> str | None:
        if name := self.names.find(label.name):
            return name
        exact = [name for start, name in self._dated if start == label.start]
        that_day = [n for s, n in self._dated if label.start and s.date() == label.start.date()]
        return (exact or that_day)[0] if exact or len(that_day) == 1 else None

    def due_in(self, moment: datetime) -> tuple[str | None, bool]:
        """The last period to have begun by then, and whether the moment is within the horizon."""
        if self._end is None or moment >= self._end:
            return None, False
        if moment.time() == time():
            moment += DAY - timedelta(seconds=1)
        position = bisect_right(self._starts, moment) - 1
        return self._dated[max(position, 0)][1], position >= 0

    @property
    def is_dated(self) -> bool:
        return bool(self._dated)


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
            capacity = self._labels_of(sheets.CAPACITY)
            grid = any(table.sheet is sheets.CAPACITY and table.across for table in self._tables)
            return self._from_labels(capacity or own, as_columns=bool(capacity) and grid)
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
                if label.name.casefold() in seen:
                    problem = Message("Two columns are headed {period}.", period=label.name)
                    self._notes.error(record.place(sheet, "period"), problem)
                seen.add(label.name.casefold())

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
            periods = _dated(starts, as_columns)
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
        typed = list({label.name.casefold(): label.name for label in reversed(labels)}.values())
        typed.sort(key=[label.name for label in labels].index)
        names = natural_order(typed, as_columns) if typed else []
        if as_columns and names != typed:
            problem = Message("The periods were put in the order {names}.", names=some(names))
            self._notes.warn(place, problem)
        return [Period(name) for name in names]

    def assign(self, periods: list[Period]) -> None:
        """Replace each record's label by a period's name, or drop the record and say so."""
        finder = Finder(periods)
        for sheet in sheets.DEMAND, sheets.CAPACITY, sheets.PERIOD_COSTS:
            labels = self._labels_of(sheet)
            names = {label: finder.starting(label) for label in labels}
            # A Capacity sheet that runs further than Demand is no mistake.
            covers = sheet is sheets.CAPACITY and len(set(names.values()) - {None}) == len(periods)
            kept_from_project = all(record.table is None for record in self._records[sheet])
            spare = []
            for label, place in labels.items():
                if names[label]:
                    continue
                if sheet is sheets.DEMAND and label.start and not label.end and finder.is_dated:
                    names[label] = self._period_of_order(finder, label.start, place)
                elif covers or kept_from_project or not periods or self._listed.starting(label):
                    spare.append(label.name)
                elif not self._notes.questions:
                    self._notes.error(place, _unknown(label, finder))
            if spare and not self._notes.questions:
                problem = Message(
                    "Left out, as Demand has no such period: {names}.", names=some(spare)
                )
                self._notes.warn(sheet.name, problem)
            self._records[sheet] = self._renamed(sheet, names)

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


def _unknown(label: Label, finder: Finder) -> Message:
    if label.start and not finder.is_dated:
        return Message(
            "{day} is a date, but the periods have none. Add a Periods sheet.", day=label.name
        )
    return unknown_name("period", label.name, finder.names.all)


def _dated(labels: dict[datetime, Label], as_columns: bool) -> list[Period] | None:
    """Each date runs to the next, and the last period is as long as the one before."""
    starts = sorted(labels)
    steps = [after - before for before, after in pairwise(starts)]
    monthly = all(s.day == 1 for s in starts) and all(
        month_after(before) == after for before, after in pairwise(starts)
    )
    if any(label.short_year for label in labels.values()) and not (steps and monthly):
        return None
    if all(label.end for label in labels.values()):
        return [Period(labels[start].name, start, labels[start].end) for start in starts]
    if not steps or not (as_columns or monthly or len(set(steps)) == 1):
        return None
    ends = [*starts[1:], month_after(starts[-1]) if monthly else starts[-1] + steps[-1]]
    return [Period(labels[a].name, a, b) for a, b in zip(starts, ends, strict=True)]
