"""The dates of periods: from their labels, from their last days, and finding a period by date."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from datetime import datetime, time, timedelta
from itertools import pairwise

from solver.messages import Message
from solver.plant import Period
from storage.cells.dates import DAY, is_whole_day
from storage.cells.names import Names
from storage.cells.raw import Raw
from storage.schema import sheets
from storage.workbook.notes import Notes
from storage.workbook.periods.labels import Label, month_after, numbered, same_span
from storage.workbook.records.record import Record


def include_last_days(listed: list[Record], notes: Notes) -> None:
    """A week typed as Monday to Sunday ends at Sunday's end, not at its start."""
    if not listed or not all(r.values.get("start") and r.values.get("end") for r in listed):
        return
    spans = [(record.values["start"], record.values["end"]) for record in listed]
    typed = [record.raw("end") for record in listed]
    if ends_are_last_days(spans, typed):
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
        self._numbered: dict[int, list[tuple[str, str]]] = defaultdict(list)
        for period in periods:
            if found := numbered(period.name):
                self._numbered[found[1]].append((found[0], period.name))
        self._dated = sorted((p.start, p.end, p.name) for p in periods if p.start and p.end)
        self._starts = [start for start, _, _ in self._dated]
        self._end = max((end for _, end, _ in self._dated), default=None)

    def named(self, typed: str) -> str | None:
        """The one period that `typed` can be: Week 9 is W09."""
        name, found = self.names.find(typed), numbered(typed)
        if name or found is None:
            return name
        word, number = found
        alike = [name for own, name in self._numbered.get(number, ()) if same_span(word, own)]
        return alike[0] if len(alike) == 1 else None

    def starting(self, label: Label) -> str | None:
        """The period of that name, or the one that starts then, or the only one on that day."""
        name = self.named(label.name)
        if name or label.start is None:
            return name
        day = datetime.combine(label.start.date(), time())
        near = self._dated[bisect_left(self._starts, day) : bisect_left(self._starts, day + DAY)]
        near = [period for period in near if period[0] == label.start] or near
        # A month is not the week that it begins with.
        if len(near) != 1 or (label.end and abs(label.end - near[0][1]) > 3 * DAY):
            return None
        return near[0][2]

    def due_in(self, moment: datetime) -> tuple[str | None, bool]:
        """The last period to have begun by then, and whether the moment is within the horizon."""
        if self._end is None or moment >= self._end:
            return None, False
        if moment.time() == time():
            moment += DAY - timedelta(seconds=1)
        position = bisect_right(self._starts, moment) - 1
        return self._dated[max(position, 0)][2], position >= 0

    @property
    def is_dated(self) -> bool:
        return bool(self._dated)


def dated_periods(labels: dict[datetime, Label], as_columns: bool) -> list[Period] | None:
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
