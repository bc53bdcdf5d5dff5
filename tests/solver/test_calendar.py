from datetime import datetime, time, timedelta

import numpy as np
import pytest

from solver.calendar import WorkingTime, WorkingTimes, calendar_minutes, clock_time
from solver.lots.evaluate import evaluate
from solver.lots.timeline import timeline
from solver.plant import Downtime, Period, Shift
from tests.solver.lots.one_line import one_line, plan_of

MONDAY = datetime(2027, 1, 4)
WEEKS = [
    Period(f"W{n + 1}", MONDAY + timedelta(7 * n), MONDAY + timedelta(7 * n + 7)) for n in (0, 1)
]
DAYS = Shift(None, (0, 1, 2, 3, 4), time(6), time(14))


def minutes(**sheets):
    return [week.minutes for week in calendar_minutes(one_line(periods=WEEKS, **sheets), "Line")]


def test_without_shifts_a_machine_works_the_whole_period():
    assert minutes() == [10080, 10080]


def test_overlapping_shifts_count_once():
    assert minutes(shifts=[DAYS, Shift(None, (0,), time(12), time(16))]) == [2520, 2520]


def test_a_machines_own_night_shift_replaces_the_general_one_and_crosses_the_weeks_start():
    assert minutes(shifts=[DAYS, Shift("Line", (6,), time(22), time(6))]) == [480, 480]


def test_downtime_takes_only_working_minutes():
    holiday = Downtime(None, MONDAY + timedelta(hours=12), MONDAY + timedelta(days=1, hours=7))
    other = Downtime("Oven", MONDAY, MONDAY + timedelta(14))
    assert minutes(shifts=[DAYS], downtime=[holiday, other]) == [2220, 2400]


def test_positions_and_worked_minutes_are_inverses():
    working = WorkingTime([(10, 20), (50, 60)], 100)
    worked = np.array([0, 5, 10, 15, 25])
    assert working.position(worked).tolist() == [10, 15, 50, 55, 105]
    assert working.position(10, ending=True) == 20
    assert working.worked_by(working.position(worked)).tolist() == worked.tolist()


@pytest.mark.parametrize("ending", [False, True])
def test_many_calendars_at_once_agree_with_each_alone(ending):
    shifts = [(10, 20.1), (50, 60)], [], [(0, 0.3)]
    calendars = [WorkingTime(intervals, 100) for intervals in shifts]
    worked = np.array([0, 0.3, 5, 10.1, 10.1 + 1e-6, 20.1, 25])
    together = WorkingTimes(calendars)
    for number, alone in enumerate(calendars):
        found = together.position(np.full(len(worked), number), worked, ending)
        assert found.tolist() == alone.position(worked, ending).tolist()


def test_a_lot_pauses_overnight():
    plant = one_line(periods=WEEKS, shifts=[DAYS], capacity=[])
    times = timeline(plant, evaluate(plant, plan_of(("W2", "A", 470), ("W2", "B", 500))))
    assert [f"{clock_time(MONDAY, at):%a %d %H:%M}" for at in (*times.start, *times.end)] == [
        "Mon 11 06:10",
        "Tue 12 06:10",
        "Mon 11 14:00",
        "Wed 13 06:30",
    ]
