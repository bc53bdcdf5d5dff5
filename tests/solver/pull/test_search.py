import math
from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest

from solver.messages import InputError
from solver.pull.edits import change_item
from solver.pull.problem import pull_problem
from solver.pull.search.curve import pitch_curve
from solver.pull.search.golden import golden_section
from solver.pull.search.space import Space
from tests.solver.pull.exact import lead_time_demand
from tests.solver.pull.plants import THREE, policy, pull_plant, search

pytestmark = pytest.mark.usefixtures("short_runs")

TWO = (("A", 4, 25, 40, 1), ("B", 1.5, 15, 60, 3))


def exact_cost(plant, order, lots, level):
    problem = pull_problem(plant)
    pitch, order = problem.shortest_pitch(np.array(lots)), list(order)
    if problem.load(pitch, np.array(lots)) > 0.93:
        return math.inf
    demand = lead_time_demand(problem.demand_per_pitch(pitch)[order], [lots[i] for i in order])
    points = [np.searchsorted(chances.cumsum(), level) for chances in demand]
    return problem.holding @ lots + problem.holding[order] @ points


def test_auto_finds_the_best_of_every_policy_and_truly_serves_it():
    plant = pull_plant(TWO)
    choices = product(permutations((0, 1)), product(range(1, 8), range(1, 4)))
    least = min(exact_cost(plant, order, lots, 0.9) for order, lots in choices)
    best, _ = search(plant)
    assert (best.findings, best.objective) == ((), least)
    rows, problem = best.plan.items, pull_problem(plant)
    rates = problem.demand_per_pitch(best.plan.pitch)[[problem.position[r.item] for r in rows]]
    exact = lead_time_demand(rates, [int(row.lot_size) for row in rows])
    assert all(c[: row.reorder_point + 1].sum() >= 0.9 for c, row in zip(exact, rows, strict=True))


def test_pmc_finds_the_best_whole_unit_pitch_despite_the_jumps():
    plant = pull_plant(TWO)
    full = {tuple(map(int, pull_problem(plant).full_lots(pitch))) for pitch in range(75, 200, 5)}
    least = min(exact_cost(plant, (1, 0), lots, 0.9) for lots in full)
    assert search(plant, "pmc")[0].objective == least


@pytest.mark.parametrize(("method", "rule"), [("pmc", "priority"), ("paps", "first-stockout")])
def test_the_papers_methods_fill_every_pitch(method, rule):
    best, _ = search(pull_plant(whole_units=False), method)
    assert (best.findings, best.plan.rule) == ((), rule)
    assert [row.item for row in best.plan.items] == ["Bracket", "Hinge", "Latch"]
    for row, (_, _, minutes, setup, _) in zip(best.plan.items, THREE, strict=True):
        assert setup + row.lot_size * minutes == pytest.approx(best.plan.pitch, abs=0.02)


def test_part_filled_pitches_hold_less_stock():
    plant = pull_plant()
    assert search(plant)[0].objective < 0.9 * search(plant, "pmc")[0].objective
    points = list(pitch_curve(plant))
    assert min(p.part_filled for p in points) < 0.9 * min(p.full for p in points)


def test_pins_and_lot_limits_hold():
    plant = pull_plant()
    plant = replace(plant, rates=(*plant.rates[:2], replace(plant.rates[2], min_lot=9)))
    start = policy(Bracket=(16.0, 30, True), Hinge=(12.0, 6, False, True), Latch=(9.0, 30))
    best, notes = search(plant, start=replace(start, pitch_pinned=True))
    rows = {row.item: row for row in best.plan.items}
    assert (best.findings, notes, best.plan.pitch, best.plan.pitch_pinned) == ((), [], 100, True)
    assert (rows["Bracket"].lot_size, rows["Bracket"].lot_pinned) == (16, True)
    assert (rows["Hinge"].reorder_point, rows["Latch"].lot_size) == (6, 9)


@pytest.mark.parametrize(
    ("start", "words"),
    [
        (replace(policy(41.0), pitch_pinned=True), "pinned pitch of 41 min"),
        (change_item(policy(), "Bracket", lot_size=1.0, lot_pinned=True), "Bracket pinned at 1"),
        (change_item(policy(), "Bracket", reorder_point=0, point_pinned=True), "serves Bracket"),
    ],
)
def test_a_pin_that_cannot_hold_is_named(start, words):
    best, notes = search(pull_plant(), start=start)
    assert not best.valid
    assert words in " ".join(notes)


def test_a_valid_policy_that_is_all_pinned_is_returned_as_it_is():
    rows = tuple(replace(row, lot_pinned=True, point_pinned=True) for row in policy().items)
    start = replace(policy(), items=rows)
    assert search(pull_plant(), start=start)[0].plan is start


def test_repair_changes_only_reorder_points_where_that_is_enough():
    start = change_item(policy(), "Hinge", reorder_point=0)
    best, _ = search(pull_plant(), start=start, repair=True)
    assert best.valid
    assert [(r.item, r.lot_size) for r in best.plan.items] == [
        (r.item, r.lot_size) for r in start.items
    ]


def test_lot_limits_that_cannot_keep_up_are_set_aside_and_said():
    plant = pull_plant()
    plant = replace(plant, rates=(replace(plant.rates[0], max_lot=1), *plant.rates[1:]))
    best, notes = search(plant)
    assert best.valid
    assert "within Min lot and Max lot" in notes[0]
    with pytest.raises(InputError, match="cannot keep Min lot or Max lot"):
        search(plant, "pmc")


@pytest.mark.parametrize("method", ["auto", "pmc"])
def test_a_machine_that_cannot_keep_up_says_by_how_much(method):
    best, _ = search(pull_plant([("A", 100, 4, 30, 1), ("B", 16, 8, 30, 1)]), method)
    assert best.status == "short"
    words = str(best.findings[0].message)
    assert "cannot keep up at any pitch" in words
    assert "needs 528 min a day and there are 480: 48 min, or 10%, too much" in words


@pytest.mark.parametrize("method", ["auto", "paps"])
def test_an_item_with_no_demand_holds_no_stock(method):
    best, _ = search(pull_plant([("Old", 0, 1, 200, 5), *TWO]), method)
    last = best.plan.items[-1]
    assert best.valid
    assert (last.item, last.maximum_stock, best.service["Old"].level) == ("Old", 0, 1)
    assert best.plan.pitch >= 200


@pytest.mark.parametrize(
    "rows",
    [
        [("Old", 0, 1, 10, 1)],
        [("A", 5, 10, 0, 1)],
        [("Free", 5, 0, 30, 0), ("B", 2, 3, 0, 1)],
        [("Bulk", 90_000, 0.003, 45, 0.01), ("Rare", 0.0001, 3, 20, 90)],
        [("Tight", 47.5, 10, 30, 1)],
    ],
)
def test_unusual_plants_get_a_valid_policy(rows):
    best, _ = search(pull_plant(rows))
    assert best.valid


@pytest.mark.parametrize("method", ["pmc", "paps"])
def test_the_papers_methods_refuse_a_repair(method):
    with pytest.raises(InputError, match=f"'{method}' cannot repair"):
        search(pull_plant(), method, policy(), repair=True)


def test_unusable_plants_are_refused_with_every_cause():
    plant = pull_plant(level=1.0)
    with pytest.raises(InputError) as raised:
        search(replace(plant, rates=plant.rates[:1]))
    assert "Press cannot make Latch" in str(raised.value)
    assert "Bracket a service level of 100%" in str(raised.value)


def test_promising_pitches_are_where_one_more_unit_fits():
    space = Space.of(pull_problem(pull_plant(TWO)))
    assert {90, 115, 140} <= set(space.promising_pitches(90, 145, 20)) <= {90, 105, 115, 120, 140}


def test_golden_section_passes_over_an_infinite_wall():
    found = golden_section(lambda x: math.inf if x < 7 else (x - 8) ** 2, 0, 10, 0.001)
    assert found == pytest.approx(8, abs=0.001)
