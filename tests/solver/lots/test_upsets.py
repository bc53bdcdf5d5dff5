from dataclasses import replace
from datetime import timedelta

import pytest

from solver.lots import upsets
from solver.lots.problem import lots_problem
from solver.messages import InputError
from solver.plant import Downtime
from tests.bottling import DATED, MONDAY, PLANT

NINE, NOON = MONDAY + timedelta(hours=9), MONDAY + timedelta(hours=12)


def test_downtime_takes_only_working_minutes_from_the_calendar_and_from_capacity():
    stop = Downtime("Line 2", NINE, NOON)
    assert lots_problem(upsets.add_downtime(DATED, stop)).capacity[:, 0].tolist() == [240, 120, 240]
    limited = upsets.add_downtime(replace(DATED, capacity=PLANT.capacity), stop)
    assert lots_problem(limited).capacity[1].tolist() == [80, 200, 200]


def test_downtime_must_end_after_it_starts():
    with pytest.raises(InputError, match="end after"):
        upsets.add_downtime(DATED, Downtime(None, NOON, NINE))


def test_lost_minutes_need_a_limit_and_stop_at_zero():
    assert lots_problem(upsets.lose_minutes(PLANT, "Line 1", "W2", 500)).capacity[0, 1] == 0
    with pytest.raises(InputError, match="no limit"):
        upsets.lose_minutes(replace(PLANT, capacity=()), "Line 1", "W2", 5)


def test_an_order_adds_to_the_demand_with_one_row_for_each_period():
    plant = upsets.add_order(upsets.add_order(PLANT, "Lime", "W1", 5), "Lime", "W2", 7)
    assert lots_problem(plant).stocking.demand[1].tolist() == [55, 7, 100]
    assert len(plant.demand) == len(PLANT.demand) + 1
