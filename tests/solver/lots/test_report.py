from dataclasses import replace
from datetime import datetime

import pytest

from solver.lots import report
from solver.lots.plan import Lot, LotPlan, Purchase, TestLoad
from solver.runner import evaluate
from tests.plants import random_plant
from tests.small_plant import small_result


def tables_of(result):
    return {str(t.title): t for t in report.tables(result.plant, result.evaluation)}


def column(table, label):
    index = [str(heading.label) for heading in table.headings].index(label)
    return [row[index] for row in table.rows]


def test_figures_start_with_the_cost():
    result = small_result()
    figures = [(str(f.label), f.value) for f in report.figures(result.plant, result.evaluation)]
    assert figures[:4] == [
        ("Total cost", 40),
        ("On time", 1),
        ("Changeovers", 60),
        ("Load", pytest.approx(280 / 1920)),
    ]


def test_a_run_sheet_is_in_running_order_with_clock_times():
    tables = tables_of(small_result())
    sheet = tables["Line 1"]
    assert column(sheet, "Item") == ["Cola", "Lime", "Lime"]
    assert column(sheet, "Start") == [
        datetime(2027, 3, 1, 8, 30),
        datetime(2027, 3, 1, 10, 40),
        datetime(2027, 3, 2, 8),
    ]
    assert column(sheet, "Changeover starts")[1:] == [datetime(2027, 3, 1, 10, 10), None]
    assert tables["Line 2"].rows == ()


def test_stock_and_load_by_period():
    tables = tables_of(small_result())
    assert column(tables["Stock"], "Stock at end") == [0, 0, 20, 0]
    assert column(tables["Load"], "Spare (min)") == [260, 420, 480, 480]


def test_a_plan_with_unknown_names_and_absurd_quantities_is_still_reported():
    lots = (
        Lot("Line 1", "Mon", "Nothing", 5),
        Lot("Line 1", "Never", "Cola", 5),
        Lot("Nowhere", "Mon", "Cola", 5),
        Lot("Line 2", "Mon", "Cola", 1e15),
    )
    tables = tables_of(evaluate(small_result().plant, LotPlan(lots)))
    assert column(tables["Line 1"], "Start") == [None, None]
    assert column(tables["Line 2"], "End") == [None]


def test_without_dates_or_limits_times_are_minutes_and_load_is_blank():
    plant = replace(random_plant(1, features=[]), capacity=())
    rate = plant.rates[0]
    result = evaluate(plant, LotPlan((Lot(rate.machine, "W2", rate.item, 2),)))
    tables = tables_of(result)
    end = rate.setup_time + 2 * rate.time_per_unit
    assert column(tables[rate.machine], "End (min into period)") == [end]
    assert set(column(tables["Load"], "Load")) == {None}


def changes(before, after):
    return [(row[2], str(row[3]), *row[4:]) for row in report.differences(before, after).rows]


def sequence(*pairs):
    return LotPlan(tuple(Lot("M", "W1", item, quantity) for item, quantity in pairs))


def test_differences_name_only_what_changed():
    plan = sequence(("A", 1), ("B", 2), ("C", 3))
    assert changes(plan, plan) == []
    assert changes(plan, sequence(("D", 4), ("A", 1), ("B", 2), ("C", 3))) == [
        ("D", "Added", None, 4)
    ]
    assert changes(plan, sequence(("A", 1), ("C", 5))) == [
        ("C", "Quantity", 3, 5),
        ("B", "Removed", 2, None),
    ]
    assert changes(plan, sequence(("B", 2), ("C", 3), ("A", 1))) == [("A", "Running order", 1, 1)]


def test_differences_cover_test_loads_and_purchases():
    after = LotPlan(tests=(TestLoad("A", "W1", 3),), bought=(Purchase("B", 2),))
    assert changes(LotPlan(), after) == [("A", "Test load", 0, 3), ("B", "Bought in", 0, 2)]
