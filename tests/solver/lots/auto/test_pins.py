import random
from dataclasses import replace

import pytest

from solver.lots.auto.improve import Improver
from solver.lots.plan import Lot, LotPlan
from solver.messages import InputError
from solver.plant import Capacity
from solver.result import Options
from solver.runner import solve
from tests.plants import random_plant
from tests.solver.lots.auto.desks import anneal, desk_with_first_plan
from tests.solver.lots.one_line import one_line, plan_of, said


def in_running_order(lots):
    return sorted(lots, key=lambda lot: (lot.machine, lot.period))


def held(plan):
    frozen = [plan.frozen_through]
    return (
        in_running_order(lot for lot in plan.lots if lot.pinned or lot.period in frozen),
        {load for load in plan.tests if load.pinned or load.period in frozen},
        plan.frozen_through and plan.bought,
    )


@pytest.mark.parametrize("seed", range(16))
def test_every_plan_tried_holds_the_pins_and_the_freeze(seed, monkeypatch):
    plant, rng = random_plant(seed, items=4, whole_units=seed % 2 == 0), random.Random(seed)
    first = desk_with_first_plan(plant).best.plan
    start = replace(
        first,
        lots=tuple(replace(lot, pinned=rng.random() < 0.4) for lot in first.lots),
        tests=tuple(replace(load, pinned=rng.random() < 0.4) for load in first.tests),
        frozen_through="W1" if seed % 3 == 0 else None,
    )
    desk = desk_with_first_plan(plant, start)
    tried, report = [], desk.channel.report
    monkeypatch.setattr(desk.channel, "report", lambda *a: tried.append(a[0]) or report(*a))
    anneal(desk)
    for _ in range(3):
        Improver(desk).step(desk.best)
    assert tried
    assert all(held(plan) == held(start) for plan in tried)


def test_a_repair_leaves_alone_what_the_breakdown_does_not_touch():
    plant = random_plant(5, items=6, periods=6, features=["changeovers"], most=9)
    plant = replace(plant, capacity=tuple(replace(row, minutes=60) for row in plant.capacity))
    start = desk_with_first_plan(plant).best.plan
    machine, period = start.lots[-1].machine, start.lots[-1].period
    lost = [lot for lot in start.lots if (lot.machine, lot.period) == (machine, period)]
    rows = [row for row in plant.capacity if (row.machine, row.period) != (machine, period)]
    broken = replace(plant, capacity=(*rows, Capacity(machine, period, 0)))
    _, repaired = anneal(desk_with_first_plan(broken, start, repair=True))
    assert repaired.valid
    assert len(set(start.lots) - set(repaired.plan.lots)) <= 2 * len(lost) + 1


def test_all_pinned_comes_back_unchanged_without_a_search():
    start = plan_of(("W1", "A", 9, True), ("W1", "B", 1, True))
    phases = set()
    result = solve(
        one_line([("A", "W2", 9)], item={"holding_cost": 3}),
        Options(time_limit=250),
        start=start,
        on_progress=lambda progress: phases.add(str(progress.phase)),
    )
    assert result.plan == start
    assert phases <= {"Preparing", "Building a first plan"}


def test_a_plan_frozen_to_the_end_comes_back_unchanged():
    start = plan_of(("W1", "A", 2), frozen_through="W2")
    assert solve(one_line([("A", "W2", 9)]), start=start).plan == start


def test_a_pin_that_the_plant_cannot_run_is_named():
    start = LotPlan((Lot("Oven", "W1", "A", 9, True),))
    with pytest.raises(InputError, match="pinned lot of 9 A on Oven in W1 cannot hold"):
        solve(one_line([("A", "W2", 9)]), start=start)


def test_demand_that_cannot_be_met_gives_a_proven_short_plan():
    result = solve(one_line([("A", "W2", 200)]), Options(time_limit=250, threads=2))
    assert (result.status, result.evaluation.units_short) == ("short", 10)
    assert "A is 10 short in W2: there are too few minutes left on Line" in said(result)
    assert "The shortage is proven" in said(result)
