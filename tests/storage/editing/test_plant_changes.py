from dataclasses import replace
from datetime import time

from solver.plant import Demand, Item, Settings
from storage.editing.plant_changes import change_summary, plant_changes
from tests.storage.editing.plants import FLOW, LOTS, WEEKDAYS


def lines(before, after):
    rows = plant_changes(before, after).rows
    return [[c if c is None or isinstance(c, float) else str(c) for c in row] for row in rows]


def test_rows_in_another_order_are_no_change():
    shuffled = replace(LOTS, items=LOTS.items[::-1], demand=LOTS.demand[::-1])
    assert lines(LOTS, shuffled) == []
    assert change_summary(LOTS, shuffled) == []


def test_each_change_is_told_in_the_workbooks_words():
    after = replace(
        LOTS,
        settings=Settings(whole_units=True, service_level=0.95),
        items=(replace(LOTS.items[0], backlog_cost=3.0), *LOTS.items[1:], Item("{Tonic}")),
        changeovers=LOTS.changeovers[1:],
        demand=(Demand("Cola", "W1", 120.0), LOTS.demand[1], Demand("Cola Zero", "W1", 7.0)),
        capacity=LOTS.capacity[:1],
        shifts=(replace(WEEKDAYS, end=time(22)),),
    )
    assert lines(LOTS, after) == [
        ["Settings", "", "Whole units", "No", "Yes"],
        ["Settings", "", "Service level", "(blank)", "95%"],
        ["Items", "Cola", "Backlog cost", "(blank)", 3.0],
        ["Items", "{Tonic}", "Row added", None, None],
        ["Changeovers", "All machines, Dark, Clear", "Row removed", None, None],
        ["Demand", "Cola, W1", "Quantity", 100.0, 120.0],
        ["Demand", "Cola Zero, W1", "Quantity", 0.0, 7.0],
        ["Demand", "Limão, W2", "Quantity", 200.0, 0.0],
        ["Capacity", "Line 1, W2", "Minutes", 2000.0, "(blank)"],
        ["Shifts", "All machines, Mon-Fri, 06:00, 22:00", "Row added", None, None],
        ["Shifts", "All machines, Mon-Fri, 06:00, 14:00", "Row removed", None, None],
    ]
    assert "Demand: 1 changed, 1 added, 1 removed" in map(str, change_summary(LOTS, after))


def test_a_change_too_small_for_two_decimals_is_still_seen():
    after = replace(LOTS, rates=(replace(LOTS.rates[0], time_per_unit=1.001), *LOTS.rates[1:]))
    assert lines(LOTS, after) == [["Rates", "Cola, Line 1", "Time per unit", "1", "1.001"]]


def test_the_order_of_stages_is_a_change():
    after = replace(FLOW, stages=FLOW.stages[::-1])
    assert lines(FLOW, after) == [["Stages", "", "Order", "Cut, Paint", "Paint, Cut"]]
