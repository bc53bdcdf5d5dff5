from dataclasses import replace
from datetime import timedelta

import pytest

from solver.lots import edits
from solver.lots.chart import chart
from solver.lots.evaluate import evaluate
from solver.lots.plan import Lot, LotPlan
from solver.plant import Capacity, Downtime
from tests.bottling import DATED, MONDAY, PLAN, PLANT


def drawn(plant=PLANT, plan=PLAN):
    return chart(plant, evaluate(plant, plan))


def test_rows_are_machines_with_their_tanks_and_then_test_cells():
    rows = [(str(row.label), row.minor) for row in drawn().rows]
    assert rows == [
        ("Line 1", False),
        ("Tank", True),
        ("Line 2", False),
        ("Line 3", False),
        ("Tonic", True),
    ]


def test_a_line_changes_over_and_then_waits_for_its_tank():
    first = {bar[:4] for bar in drawn().bars if bar.entry == 0 and bar.style != "test"}
    assert first == {
        (0, 0, 10, "setup"),
        (0, 10, 25, "wait"),
        (0, 25, 125, "run"),
        (1, 0, 25, "setup"),
        (1, 25, 125, "tank"),
    }


def test_a_load_is_tested_in_the_slot_after_its_period():
    shown = drawn(plan=edits.set_test_load(PLANT, PLAN, "Tonic", "W1", 10))
    tests = [(bar.start, bar.end, bar.amount) for bar in shown.bars if bar.style == "test"]
    assert tests == [(200, 400, 10), (400, 600, 40), (600, 800, 10)]
    assert shown.end == 800


def test_only_the_lots_that_do_not_fit_are_flagged():
    shown = drawn(plan=edits.resize(PLANT, PLAN, 0, 140).plan)
    assert [bar.entry for bar in shown.bars if bar.flagged] == [1]


@pytest.mark.parametrize(("capacity", "stop"), [((), 780), ((Capacity("Line 2", "W1", 150),), 690)])
def test_time_off_shift_or_beyond_capacity_is_shaded(capacity, stop):
    bands = [band[1:3] for band in drawn(replace(DATED, capacity=capacity)).bands if band.row == 2]
    assert bands[:3] == [(0, 480), (600, 660), (stop, 1440 + 480)]
    assert bands[-1] == (2 * 1440 + 780, 3 * 1440)


def test_downtime_and_the_freeze_are_bands():
    down = Downtime("Line 2", MONDAY, MONDAY + timedelta(hours=9), "Belt")
    shown = drawn(replace(DATED, downtime=(down,)), edits.freeze(PLAN, "W2"))
    others = [band for band in shown.bands if band.style != "off"]
    assert others == [(2, 0, 540, "down", "Belt"), (-1, 0, 2880, "frozen", "")]


@pytest.mark.parametrize("plant", [PLANT, DATED])
def test_any_plan_can_be_drawn(plant):
    stray, huge = Lot("Gone", "W1", "Cola", 5), Lot("Line 2", "W1", "Lime", 1e12)
    assert drawn(plant, LotPlan()).bars == drawn(plant, LotPlan((stray,))).bars == ()
    shown = drawn(plant, LotPlan((stray, huge)))
    assert {bar.entry for bar in shown.bars} == {1}
    assert shown.end <= 3 * shown.spans[-1].end
