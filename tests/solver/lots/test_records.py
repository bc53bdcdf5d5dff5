import json

import pytest

from solver.lots.cell_loads import follow_lots
from solver.lots.kind import KIND
from solver.lots.plan import Purchase, TestLoad
from solver.messages import InputError
from solver.plant import Item, Rate, TestCell
from tests.solver.lots.one_line import one_line, plan_of

CELL = one_line([("A", "W2", 7)], test_cells=[TestCell("A", 4)])


def test_a_plan_comes_back_whole_from_json():
    plan = plan_of(
        ("W1", "A", 6.5, True),
        tests=(TestLoad("A", "W1", 4, True),),
        bought=(Purchase("A", 2),),
        frozen_through="W1",
    )
    text = json.dumps(KIND.to_json(CELL, KIND.evaluate(CELL, plan)), allow_nan=False)
    assert KIND.from_json(CELL, json.loads(text)) == plan


def test_every_fault_in_a_json_plan_is_reported():
    with pytest.raises(InputError) as refusal:
        KIND.from_json(CELL, {"lots": [3, {"machine": "Line", "quantity": "x"}], "bought": [1]})
    assert len(refusal.value.causes) == 3
    assert "Entry 2 of 'lots' has no usable period, item, quantity" in str(refusal.value)


def test_loads_follow_the_lots_up_to_slots_and_need():
    plan = follow_lots(CELL, plan_of(("W1", "A", 9)))
    assert plan.tests == (TestLoad("A", "W1", 4), TestLoad("A", "W2", 3))


def test_loads_leave_enough_for_a_later_pinned_one():
    pinned = TestLoad("A", "W2", 4, True)
    plan = follow_lots(CELL, plan_of(("W1", "A", 5), tests=(pinned,)))
    assert plan.tests == (TestLoad("A", "W1", 1), pinned)


def test_new_data_keeps_what_still_applies_and_lists_the_rest():
    plant = one_line(items=[Item("A"), Item("B")], rates=[Rate("A", "Line", 1)], minutes=(100,))
    plan = plan_of(("W1", "A", 5, True), ("W1", "B", 5, True), ("W2", "A", 1), frozen_through="W2")
    kept, dropped = KIND.carry_over(plant, plan)
    assert kept == plan_of(("W1", "A", 5, True))
    assert [str(line) for line in dropped] == [
        "The pinned lot of 5 B on Line in W1 no longer applies: that machine cannot make it.",
        "The lot of 1 A on Line in W2 no longer applies: the plant has no such period.",
        "The freeze is lifted: period W2 is gone.",
    ]
