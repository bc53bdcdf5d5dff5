"""A small plant of each kind, with a plan, for the tests of editing and comparing."""

from datetime import datetime, time

from solver.flow.plan import FlowPlan, Operation
from solver.lots.plan import Lot, LotPlan
from solver.plant import (
    Capacity,
    Changeover,
    Demand,
    Item,
    Job,
    Machine,
    Period,
    Plant,
    PullItem,
    Rate,
    Settings,
    Shift,
    Stage,
)
from solver.pull.plan import ItemPolicy, PullPlan

WEEKDAYS = Shift(None, (0, 1, 2, 3, 4), time(6), time(14))

LOTS = Plant(
    items=(
        Item("Cola", "Dark", holding_cost=1.0),
        Item("Cola Zero", "Dark", holding_cost=2.0),
        Item("Limão", "Clear", holding_cost=0.5),
    ),
    machines=(Machine("Line 1", initial_item="Cola"), Machine("Line 2")),
    rates=(
        Rate("Cola", "Line 1", 1.0, setup_cost=10.0),
        Rate("Cola Zero", "Line 1", 2.0, setup_cost=10.0),
        Rate("Limão", "Line 2", 0.25, setup_cost=5.0, max_lot=500.0),
    ),
    changeovers=(
        Changeover(None, "Dark", "Clear", 30.0, 40.0),
        Changeover("Line 1", "Cola", "Cola Zero", 5.0, 8.0),
    ),
    periods=(
        Period("W1", datetime(2027, 1, 4), datetime(2027, 1, 11)),
        Period("W2", datetime(2027, 1, 11), datetime(2027, 1, 18)),
    ),
    demand=(
        Demand("Cola", "W1", 100.0),
        Demand("Cola", "W2", 50.0),
        Demand("Limão", "W2", 200.0),
    ),
    capacity=(Capacity("Line 1", "W1", 2000.0), Capacity("Line 1", "W2", 2000.0)),
    shifts=(WEEKDAYS,),
)
LOT_PLAN = LotPlan(
    (Lot("Line 1", "W1", "Cola", 150.0, pinned=True), Lot("Line 2", "W2", "Limão", 200.0)),
    frozen_through="W1",
)

FLOW = Plant(
    settings=Settings(start=datetime(2027, 1, 4, 6)),
    items=(Item("Door"), Item("Shelf")),
    machines=(Machine("Saw", "Cut"), Machine("Booth", "Paint")),
    rates=(Rate("Door", "Saw", 10.0), Rate("Door", "Booth", 20.0), Rate("Shelf", "Saw", 5.0)),
    shifts=(WEEKDAYS,),
    stages=(Stage("Cut"), Stage("Paint")),
    jobs=(Job("J1", "Door", due=480.0), Job("J2", "Shelf")),
)
FLOW_PLAN = FlowPlan(
    (
        Operation("J1", "Saw", 0.0, 10.0, 10.0),
        Operation("J1", "Booth", 10.0, 30.0, 30.0),
        Operation("J2", "Saw", 10.0, 15.0, 15.0),
    )
)

PULL = Plant(
    settings=Settings(service_level=0.9),
    items=(Item("Bolt"), Item("Nut")),
    machines=(Machine("Press"),),
    rates=(Rate("Bolt", "Press", 1.0, setup_time=10.0), Rate("Nut", "Press", 1.0, setup_time=10.0)),
    pull=(PullItem("Bolt", 40.0), PullItem("Nut", 20.0, 0.95)),
)
PULL_PLAN = PullPlan(30.0, items=(ItemPolicy("Bolt", 20.0, 12), ItemPolicy("Nut", 20.0, 8)))
