"""Working time from shifts and downtime. Positions are clock minutes after an origin."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats, Ints
from solver.plant import Plant

Interval = tuple[float, float]


def minutes_between(origin: datetime, moment: datetime) -> float:
    return (moment - origin).total_seconds() / 60


def clock_time(origin: datetime, minutes: float) -> datetime:
    return origin + timedelta(seconds=round(minutes * 60))


class WorkingTime:
    """Sorted, separate stretches of work. Work that outlasts them runs on from `end`."""

    def __init__(self, intervals: Iterable[Interval], end: float) -> None:
        self.intervals = list(intervals)
        self.end = end
        self._starts = np.array([start for start, _ in self.intervals] + [end], float)
        lengths = [stop - start for start, stop in self.intervals]
        self._worked = np.concatenate([[0.0], np.cumsum(lengths)])
        self.minutes = float(self._worked[-1])

    def position(self, worked: ArrayLike, ending: bool = False) -> Floats:
        """Where the clock stands after `worked` minutes: before a pause if `ending`, else after."""
        worked = np.asarray(worked, float)
        stretch = _stretch_at(self._worked, _nudged(worked, ending))
        return self._starts[stretch] + worked - self._worked[stretch]

    def worked_by(self, position: ArrayLike) -> Any:
        """The working minutes that have passed at a position: the inverse of `position`."""
        position = np.asarray(position, float)
        stretch = _stretch_at(self._starts, position)
        room = np.append(np.diff(self._worked), np.inf)[stretch]
        return self._worked[stretch] + np.clip(position - self._starts[stretch], 0, room)

    def between(self, start: float, end: float) -> "WorkingTime":
        first = int(_stretch_at(self._starts, start))
        nearby = self.intervals[first : int(np.searchsorted(self._starts, end))]
        clipped = ((max(a, start), min(b, end)) for a, b in nearby)
        return WorkingTime([(a, b) for a, b in clipped if b > a], end)

    def pauses(self, start: float = 0.0) -> list[Interval]:
        return _subtract([(start, self.end)], self.intervals)


class WorkingTimes:
    """Many calendars, searched at once. A call for each would be too slow to follow an edit."""

    def __init__(self, calendars: Sequence[WorkingTime]) -> None:
        self._starts = np.concatenate([each._starts for each in calendars])
        self._worked = np.concatenate([each._worked for each in calendars])
        self._minutes = np.array([each.minutes for each in calendars])
        # Their working minutes are laid end to end, a minute apart.
        self._first = np.cumsum(self._minutes + 1) - (self._minutes + 1)
        self._keys = self._worked + np.repeat(self._first, [len(c._worked) for c in calendars])

    def position(self, calendar: Ints, worked: Floats, ending: bool = False) -> Floats:
        """`WorkingTime.position`, with each value in the calendar that `calendar` numbers."""
        within = np.clip(_nudged(worked, ending), 0, self._minutes[calendar])
        stretch = _stretch_at(self._keys, self._first[calendar] + within)
        return self._starts[stretch] + worked - self._worked[stretch]


def working_time(plant: Plant, machine: str | None, origin: datetime, end: datetime) -> WorkingTime:
    """A machine's own shifts, else the general ones, else all the time; less downtime.

    With `machine` None, only the general rows count.
    """
    length = minutes_between(origin, end)
    shifts = [shift for shift in plant.shifts if shift.machine == machine]
    shifts = shifts or [shift for shift in plant.shifts if shift.machine is None]
    on_shift = [] if shifts else [(0.0, length)]
    # From the day before, whose night shift may reach past the origin.
    for days in range(-1, (end.date() - origin.date()).days + 1):
        day = origin.date() + timedelta(days)
        for shift in shifts:
            if day.weekday() in shift.days:
                start = minutes_between(origin, datetime.combine(day, shift.start))
                stop = minutes_between(origin, datetime.combine(day, shift.end))
                on_shift.append((max(start, 0.0), min(stop + 1440 * (stop <= start), length)))
    down = [
        (minutes_between(origin, row.start), minutes_between(origin, row.end))
        for row in plant.downtime
        if row.machine in (None, machine)
    ]
    return WorkingTime(_subtract(_merge(on_shift), _merge(down)), length)


def calendar_minutes(plant: Plant, machine: str) -> list[WorkingTime] | None:
    """A machine's working time in each period, from the first one's start; None without dates."""
    dates = [(p.start, p.end) for p in plant.periods if p.start is not None and p.end is not None]
    if not dates or len(dates) < len(plant.periods):
        return None
    origin = dates[0][0]
    whole = working_time(plant, machine, origin, max(end for _, end in dates))
    return [whole.between(minutes_between(origin, a), minutes_between(origin, b)) for a, b in dates]


def _nudged(worked: Floats, ending: bool) -> Floats:
    """Keeps rounding from carrying an end over a pause, or a start back across one."""
    return worked + (-1e-4 if ending else 1e-4)


def _stretch_at(beginnings: Floats, value: ArrayLike) -> Any:
    return np.maximum(np.searchsorted(beginnings, np.asarray(value), side="right") - 1, 0)


def _merge(intervals: list[Interval]) -> list[Interval]:
    merged: list[Interval] = []
    for start, stop in sorted(interval for interval in intervals if interval[1] > interval[0]):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], stop)
        else:
            merged.append((start, stop))
    return merged


def _subtract(intervals: list[Interval], holes: list[Interval]) -> list[Interval]:
    left = []
    for start, stop in intervals:
        for hole_start, hole_stop in holes:
            if hole_start < stop and hole_stop > start:
                if hole_start > start:
                    left.append((start, hole_start))
                start = hole_stop
        if stop > start:
            left.append((start, stop))
    return left
