"""A small plant and a valid plan for it, with round numbers, for tests of editing."""

from dataclasses import replace
from datetime import datetime, time, timedelta

from solver.lots.cell_loads import follow_lots
from solver.lots.plan import Lot, LotPlan
from solver.plant import (
    Capacity,
    Demand,
    Item,
    Machine,
    Period,
    Plant,
    Rate,
    Settings,
    Shift,
    Tank,
    TankChangeover,
    TestCell,
)

MONDAY = datetime(2027, 1, 4)
WEEKS = ("W1", "W2", "W3")
LINES = ("Line 1", "Line 2", "Line 3")

# A unit takes a minute and a changeover ten. Line 3 makes only Tonic, which is tested.
PLANT = Plant(
    settings=Settings(whole_units=True),
    items=(
        Item("Cola", holding_cost=1, buy_in_cost=7, syrup="Brown", syrup_per_unit=2),
        Item("Lime", holding_cost=1, backlog_cost=5, safety_stock=5),
        Item("Tonic", holding_cost=1),
    ),
    machines=tuple(map(Machine, LINES)),
    rates=(
        *(Rate(i, m, 1, setup_time=10, setup_cost=20) for i in ("Cola", "Lime") for m in LINES[:2]),
        Rate("Tonic", "Line 3", 1, setup_time=10, setup_cost=20),
    ),
    periods=tuple(map(Period, WEEKS)),
    demand=(
        Demand("Cola", "W1", 60),
        Demand("Cola", "W2", 40),
        Demand("Cola", "W3", 50),
        Demand("Lime", "W1", 50),
        Demand("Lime", "W3", 100),
        Demand("Tonic", "W3", 60),
    ),
    capacity=tuple(Capacity(line, week, 200) for line in LINES for week in WEEKS),
    tanks=(Tank("Line 1", "Brown", 2, 1000),),
    tank_changeovers=(TankChangeover("Brown", "Brown", 25),),
    test_cells=(TestCell("Tonic", 40),),
)
LOTS = (
    Lot("Line 1", "W1", "Cola", 100),
    Lot("Line 1", "W1", "Lime", 50),
    Lot("Line 1", "W3", "Cola", 50),
    Lot("Line 2", "W2", "Lime", 100),
    Lot("Line 3", "W1", "Tonic", 60),
)
PLAN = follow_lots(PLANT, LotPlan(LOTS))

# Each period is a day, worked from 08:00 to 10:00 and from 11:00 to 13:00.
DATED = replace(
    PLANT,
    periods=tuple(
        Period(name, MONDAY + timedelta(n), MONDAY + timedelta(n + 1))
        for n, name in enumerate(WEEKS)
    ),
    capacity=(),
    shifts=tuple(Shift(None, tuple(range(7)), time(hour), time(hour + 2)) for hour in (8, 11)),
)


def running(plan, machine, period):
    slot = machine, period
    return [(lot.item, lot.quantity) for lot in plan.lots if (lot.machine, lot.period) == slot]


def loads(plan):
    return [(load.period, load.quantity) for load in plan.tests]
