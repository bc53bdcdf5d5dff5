import json
import math
from pathlib import Path

import pytest

from solver.lots.evaluate import evaluate
from solver.lots.evaluation import Costs
from solver.lots.kind import KIND
from solver.lots.plan import Lot, LotPlan, Purchase, TestLoad
from solver.plant import Changeover, Item, Machine, PeriodCost, Tank, TankChangeover, TestCell
from storage.workbook import read_workbook
from tests.solver.lots.one_line import one_line, plan_of, said

DATA = Path(__file__).parents[2] / "data"
A_THEN_B = plan_of(("W1", "A", 5), ("W1", "B", 5))
A_TWICE = plan_of(("W1", "A", 5), ("W2", "A", 5))
FAMILIES = Item("A", family="Light"), Item("B", family="Dark")
TANKED = {
    "items": [Item("A", syrup="Cola", syrup_per_unit=2), Item("B", syrup="Lime", syrup_per_unit=1)],
    "tanks": [Tank("Line", "Cola", 4, 20), Tank("Line", "Lime", 4, 20)],
    "tank_changeovers": [
        TankChangeover("Cola", "Cola", 4, 7),
        TankChangeover("Cola", "Lime", 25, 9),
    ],
}


def test_the_burn_in_papers_plan_costs_what_the_paper_says():
    plant = read_workbook(DATA / "burn-in-paper.xlsx").plant
    data = json.loads((DATA / "burn-in-paper.plan.json").read_text(encoding="utf-8"))
    judged = evaluate(plant, KIND.from_json(plant, data))
    assert judged.valid
    assert judged.objective == 1360
    assert judged.costs == Costs(setup=70, production=1122, empty_slots=168)


@pytest.mark.parametrize("reverse", [False, True])
def test_the_most_specific_changeover_applies(reverse):
    pairs = [("A", "B"), ("A", "Dark"), ("Light", "B"), ("Light", "Dark")]
    rows = [(machine, *pair) for machine in ("Line", None) for pair in pairs]
    rows = [Changeover(*row, cost=n) for n, row in enumerate(rows)]
    for n in range(len(rows)):
        plant = one_line(items=FAMILIES, changeovers=rows[n:][:: -1 if reverse else 1])
        assert evaluate(plant, A_THEN_B).runs.changeover_cost.tolist() == [50, n]


@pytest.mark.parametrize(
    ("carry_over", "initial", "costs"),
    [(True, None, [50, 0]), (True, "A", [0, 0]), (False, "A", [0, 50]), (True, "B", [50, 0])],
)
def test_a_machine_keeps_its_item_only_with_carry_over(carry_over, initial, costs):
    plant = one_line(
        settings={"setup_carry_over": carry_over}, machines=[Machine("Line", initial_item=initial)]
    )
    assert evaluate(plant, A_TWICE).runs.changeover_cost.tolist() == costs


def test_carry_over_lasts_through_an_idle_period_whatever_the_order_of_the_list():
    judged = evaluate(one_line(minutes=(50, 0, 50)), plan_of(("W3", "A", 5), ("W1", "A", 5)))
    assert judged.runs.changeover_cost.tolist() == [0, 50]


@pytest.mark.parametrize(("rule", "costs"), [("sum", [57, 7, 59]), ("larger", [50, 7, 50])])
def test_a_tank_is_prepared_before_every_lot(rule, costs):
    plant = one_line(settings={"tank_and_line_cost": rule}, **TANKED)
    runs = evaluate(plant, plan_of(("W1", "A", 5), ("W1", "A", 5), ("W1", "B", 5))).runs
    assert runs.changeover_minutes.tolist() == [10, 4, 25]
    assert runs.changeover_cost.tolist() == costs


def test_stock_pays_holding_backlog_safety_and_buy_in():
    item = {"holding_cost": 2, "backlog_cost": 9, "safety_stock": 4, "safety_stock_cost": 1}
    plant = one_line([("A", "W1", 3), ("A", "W2", 7)], item=item | {"buy_in_cost": 20})
    judged = evaluate(plant, plan_of(("W1", "A", 5), bought=(Purchase("A", 1),)))
    assert judged.stock[0].tolist() == [3, -4]
    assert judged.costs == Costs(setup=50, holding=6, backlog=36, safety_stock=5, buy_in=20)
    assert judged.valid
    assert judged.on_time == pytest.approx(0.6)


def test_period_costs_override_and_one_machines_row_wins():
    rows = [PeriodCost("W1", "A", "Line", unit_cost=3), PeriodCost("W1", "A", None, 2, 11, 7)]
    judged = evaluate(one_line(period_costs=rows), plan_of(("W1", "A", 5)))
    assert judged.costs == Costs(setup=11, production=15, holding=35)


def test_a_test_cell_makes_stock_and_charges_its_empty_slots():
    plant = one_line([("A", "W2", 7)], test_cells=[TestCell("A", 4, 3, 1, 2)])
    tests = TestLoad("A", "W1", 4), TestLoad("A", "W2", 3)
    judged = evaluate(plant, plan_of(("W1", "A", 6), tests=tests))
    assert judged.valid
    assert judged.untested[0].tolist() == [3, 0]
    assert judged.costs == Costs(setup=50, holding=6, empty_slots=3)


def test_min_lot_spares_a_lot_that_continues_its_item():
    plan = plan_of(("W1", "A", 5), ("W2", "A", 1))
    assert evaluate(one_line(rate={"min_lot": 5}), plan).valid


CELL = {"test_cells": [TestCell("A", 4)], "demand": [("A", "W2", 4)]}


def loads(*rows, made=5):
    return plan_of(("W1", "A", made), tests=tuple(TestLoad(*row) for row in rows))


@pytest.mark.parametrize(
    ("plant", "plan", "words"),
    [
        ({}, plan_of(("W2", "A", 125)), "Line is 35 min over in W2"),
        ({"rate": {"min_lot": 6}}, A_TWICE, "A on Line in W1: 5 is below the minimum lot of 6"),
        ({"rate": {"max_lot": 4}}, A_TWICE, "5 is above the 4 that one lot may hold"),
        (TANKED, plan_of(("W1", "A", 1)), "below the tank's smallest batch of 2"),
        (TANKED, plan_of(("W1", "A", 11)), "above the 10 that one lot may hold"),
        ({"settings": {"max_lots_per_period": 1}}, A_THEN_B, "Line has 2 lots in W1"),
        ({"settings": {"whole_units": True}}, plan_of(("W1", "A", 1.5)), "not a whole number"),
        ({"settings": {"warehouse": 8}}, A_THEN_B, "warehouse is 2 units over its 8"),
        ({"rates": []}, A_TWICE, "this machine cannot make it"),
        ({}, plan_of(("W1", "A", -1)), "must be 0 or more"),
        ({}, plan_of(("W1", "A", math.nan)), "must be 0 or more"),
        ({}, plan_of(("W9", "A", 1)), "no such period"),
        ({}, plan_of(("W1", "Z", 1)), "no such item"),
        ({}, LotPlan((Lot("Oven", "W1", "A", 1),)), "no such machine"),
        ({}, LotPlan(bought=(Purchase("A", 1),)), "A cannot be bought in"),
        ({}, loads(("A", "W1", 1)), "has no test cell"),
        (CELL, loads(("A", "W1", 5)), "5 units do not fit the cell's 4 slots"),
        (CELL, loads(("A", "W1", 4), made=3), "1 of its units have not been made"),
        (CELL, loads(("A", "W1", 4), ("A", "W2", 1)), "5 of A are tested, but only 4"),
        (CELL | {"settings": {"untested_store": 4}}, loads(), "untested store is 1 units over"),
        (CELL | {"settings": {"tested_store": 3}}, loads(("A", "W1", 4)), "tested store holds 3"),
        ({}, plan_of(("W1", "A", 95, True)), "The pins on A on Line in W1 cannot hold"),
        ({"rate": {"max_lot": 4}}, plan_of(("W1", "A", 5, True)), "The pin on A on Line in W1"),
    ],
)
def test_each_broken_rule_is_named(plant, plan, words):
    judged = evaluate(one_line(**plant), plan)
    assert judged.status == "invalid"
    assert words in said(judged)
    assert math.isfinite(judged.objective)


@pytest.mark.parametrize(
    ("plant", "plan", "words"),
    [
        ({}, plan_of(("W1", "A", 90), ("W2", "A", 100)), "too few minutes left on Line up to W2"),
        ({"rates": []}, LotPlan(), "no machine can make it"),
        ({}, LotPlan(), "Line has minutes left in W2"),
        ({"rate": {"min_lot": 9, "max_lot": 5}}, LotPlan(), "minimum lot is above"),
        (
            {"settings": {"warehouse": 20}},
            plan_of(("W1", "A", 20), ("W2", "A", 100)),
            "the warehouse is too full",
        ),
        (
            {"settings": {"max_lots_per_period": 1}},
            plan_of(("W1", "B", 1), ("W2", "B", 1)),
            "Max lots per period",
        ),
        (
            {"test_cells": [TestCell("A", 4)]},
            loads(("A", "W1", 4), ("A", "W2", 4), made=8),
            "all 4 slots of its test cell",
        ),
        ({"test_cells": [TestCell("A", 4)]}, loads(), "Raise its test load in W2"),
    ],
)
@pytest.mark.parametrize("backlog_cost", [None, 5])
def test_shortage_and_backlog_say_what_limits_them(plant, plan, words, backlog_cost):
    plant = one_line([("A", "W2", 200)], item={"backlog_cost": backlog_cost}, **plant)
    judged = evaluate(plant, plan)
    assert judged.status == ("feasible" if backlog_cost else "short")
    assert "short in W2" in said(judged)
    assert words in said(judged)
