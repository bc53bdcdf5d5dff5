import random
from dataclasses import replace

import pytest

from solver.flow import edits
from solver.flow.carry_over import carry_over
from solver.flow.evaluate import evaluate
from solver.flow.first_schedule import first_schedule
from solver.flow.problem import flow_shop
from solver.flow.retime import queues_of, retime
from solver.flow.timing import DeadlockError
from solver.messages import InputError
from tests.flow_shops import random_shop, shop_of

MINUTES = {"x": {"A": 2, "B1": 10}, "y": {"A": 3, "B1": 4, "B2": 6}, "z": {"A": 1, "B1": 1}}


def in_order(slots):
    """x, y and z on A (entries 0 to 2), then on B1 (3 to 5)."""
    plant = shop_of(MINUTES, slots)
    return plant, retime(flow_shop(plant), {0: [0, 1, 2], 1: [0, 1, 2]}, {})


def starts(plan):
    return [operation.start for operation in plan.operations]


def test_moving_to_another_machine_retimes_the_rest():
    plant, plan = in_order(0)
    assert starts(plan) == [0, 2, 12, 2, 12, 16]
    moved = edits.move_operation(plant, plan, 4, "B2", 0)
    assert starts(moved) == [0, 2, 5, 2, 5, 12]
    assert moved.operations[4].machine == "B2"
    assert edits.move_operation(plant, plan, 4, "B1", 13) is plan


@pytest.mark.parametrize(("slots", "why"), [(0, "no buffer after A"), (1, "after A is full")])
def test_overtaking_without_room_is_refused_with_the_reason(slots, why):
    plant, plan = in_order(slots)
    with pytest.raises(DeadlockError, match=f"cannot leave A .* B1 must take z first .* {why}"):
        edits.move_operation(plant, plan, 5, "B1", 0)
    assert starts(edits.move_job(plant, plan, 5, "B1", 0)) == [1, 3, 0, 3, 13, 1]


def test_overtaking_uses_the_buffer():
    plant, plan = in_order(2)
    judged = evaluate(plant, edits.move_operation(plant, plan, 5, "B1", 0))
    assert judged.valid and max(waiting for _, waiting in judged.occupancy[0]) == 2


def test_the_last_slot_goes_to_the_job_that_would_otherwise_deadlock():
    plant = shop_of({"x": {"A1": 1, "B": 1}, "y": {"A2": 5, "B": 1}, "z": {"A2": 1, "B": 1}}, 1)
    plan = retime(flow_shop(plant), {0: [0], 1: [1, 2], 2: [2, 0, 1]}, {})
    assert evaluate(plant, plan).valid


@pytest.mark.parametrize(("machine", "why"), [("B2", "no rate for x"), ("A", "A is not in B")])
def test_a_machine_that_cannot_take_the_operation_is_refused(machine, why):
    with pytest.raises(InputError, match=why):
        edits.move_operation(*in_order(0), 3, machine, 0)


def test_a_pin_holds_its_start_and_refuses_to_be_pushed():
    plant, plan = in_order(None)
    pinned = edits.set_pinned(plan, {3, 5}, True)
    assert edits.move_operation(plant, pinned, 4, "B2", 0).operations[5] == pinned.operations[5]
    with pytest.raises(InputError, match="x is pinned at B and would start 3 min later"):
        edits.move_operation(plant, pinned, 1, "A", 0)


def test_changed_data_keeps_the_order_and_says_what_is_gone():
    plant, plan = in_order(0)
    assert carry_over(plant, plan) == (plan, [])
    tomorrow = replace(plant, jobs=(replace(plant.jobs[0], quantity=2.0), plant.jobs[1]))
    kept, notes = carry_over(tomorrow, plan)
    assert evaluate(tomorrow, kept).valid and starts(kept) == [0, 4, 4, 24]
    assert str(notes[0]) == "z is not in the Jobs sheet"
    pinned, notes = carry_over(tomorrow, edits.set_pinned(plan, {4}, True))
    assert pinned.operations[-1].start == 12 and "pins no longer hold" in str(notes[-1])


@pytest.mark.parametrize("seed", range(30))
def test_any_move_gives_a_valid_schedule_or_a_deadlock(seed):
    draw = random.Random(seed)
    plant = random_shop(seed, 7, 4, 3, slots=(0, 1, 2, None), least=seed % 3, step=0.7)
    shop = flow_shop(plant)
    plan = first_schedule(shop)
    for _ in range(15):
        judged = evaluate(plant, plan)
        assert judged.findings == ()
        again = retime(shop, queues_of(shop, plan), {}, plan)
        assert evaluate(plant, again).objective <= judged.objective + 1e-6
        entry, visit = draw.choice(list(judged.visits.items()))
        machine = plant.machines[draw.choice(shop.eligible(visit.job, visit.stage))].name
        move = draw.choice([edits.move_operation, edits.move_job])
        try:
            plan = move(plant, plan, entry, machine, draw.uniform(0, judged.objective))
        except DeadlockError as error:
            assert "cannot leave" in str(error)
