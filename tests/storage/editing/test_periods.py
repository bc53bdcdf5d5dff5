from dataclasses import replace
from datetime import datetime

import pytest

from solver.plant import Capacity, Downtime, Period, Plant
from storage.editing.periods import with_next_period
from storage.validate import faults
from tests.storage.editing.plants import LOTS


@pytest.mark.parametrize(
    ("given", "following"),
    [(["W09"], "W10"), (["W2", "W1"], "W3"), (["Spring", "Summer"], "P3"), ([], "P1")],
)
def test_the_name_counts_on(given, following):
    plant = Plant(periods=tuple(map(Period, given)))
    assert with_next_period(plant).periods[-1] == Period(following)


def test_a_month_is_followed_by_the_next_month_whatever_its_length():
    january = Period("2027-01", datetime(2027, 1, 1), datetime(2027, 2, 1))
    february = Period("2027-02", datetime(2027, 2, 1), datetime(2027, 3, 1))
    assert with_next_period(Plant(periods=(january,))).periods == (january, february)


def test_capacity_carries_on_as_far_as_the_calendar_holds_it():
    assert with_next_period(LOTS).capacity[-1] == Capacity("Line 1", "W3", 2000)
    holiday = Downtime(None, datetime(2027, 1, 18), datetime(2027, 1, 21))
    plant = with_next_period(replace(LOTS, downtime=(holiday,)))
    assert plant.capacity[-1] == Capacity("Line 1", "W3", 960)
    assert not faults(plant)
