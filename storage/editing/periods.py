"""Extending the horizon by a period that continues the last one."""

import re
from dataclasses import replace
from datetime import datetime

from solver.calendar import calendar_minutes
from solver.plant import Period, Plant

# The ways in which a period may be named after its first day.
DATE_NAMES = ("%Y-%m-%d", "%Y-%m-%d %H:%M", "%d/%m/%Y", "%m/%d/%Y", "%Y-%m", "%b %Y", "%B %Y", "%b")


def with_next_period(plant: Plant) -> Plant:
    """It has no demand, and the last period's capacity where its calendar holds that much."""
    if not plant.periods:
        return replace(plant, periods=(Period("P1"),))
    last = plant.periods[-1]
    end = _next_end(last.start, last.end) if last.start and last.end else None
    period = Period(_next_name(plant), last.end, end)
    longer = replace(plant, periods=(*plant.periods, period))
    capacity = []
    for row in plant.capacity:
        capacity.append(row)
        if row.period == last.name:
            calendar = calendar_minutes(longer, row.machine)
            minutes = min(row.minutes, calendar[-1].minutes) if calendar else row.minutes
            capacity.append(replace(row, period=period.name, minutes=minutes))
    return replace(longer, capacity=tuple(capacity))


def _next_end(start: datetime, end: datetime) -> datetime:
    if start.day != 1 or end.day != 1 or start.date() == end.date():
        return end + (end - start)
    months = 2 * (end.year * 12 + end.month - 1) - (start.year * 12 + start.month - 1)
    return end.replace(year=months // 12, month=months % 12 + 1)


def _next_name(plant: Plant) -> str:
    last = plant.periods[-1]
    taken = {period.name for period in plant.periods}
    if last.start and last.end:
        for pattern in DATE_NAMES:
            fits = all(p.start and p.start.strftime(pattern) == p.name for p in plant.periods)
            if fits and last.end.strftime(pattern) not in taken:
                return last.end.strftime(pattern)
    numbered = re.fullmatch(r"(.*?)(\d+)(\D*)", last.name)
    head, digits, tail = numbered.groups() if numbered else ("P", str(len(taken)), "")
    following = (f"{head}{int(digits) + n:0{len(digits)}}{tail}" for n in range(1, len(taken) + 2))
    return next(name for name in following if name not in taken)
