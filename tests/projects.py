"""Project contents that fill every table, with names that SQL, markup and Excel would misread."""

from dataclasses import replace
from datetime import datetime, time

from solver import plant as rows
from solver.flow.plan import FlowPlan, Operation
from solver.lots.plan import Lot, LotPlan, Purchase, TestLoad
from solver.pull.plan import ItemPolicy, PullPlan
from storage.scenarios import Answer, Contents, Scenario

COLA, LIME = "Cola'); DROP TABLE items; --", '=<b>"Limão"</b> & [x]'
LINE = "007"
MONDAYS = [datetime(2027, 1, day) for day in (4, 11, 18)]


def three_question_plant():
    return rows.Plant(
        settings=rows.Settings("<i>Works</i>", MONDAYS[0], True, service_level=0.9),
        items=(
            rows.Item(COLA, "Dark", -2.0, 0.1, 9.0, 1.0, 0.5, 30.0, "Syrup", 1.0),
            rows.Item(LIME, holding_cost=1 / 3, backlog_cost=7.0),
        ),
        machines=(rows.Machine(LINE, "Filling", COLA),),
        rates=(
            rows.Rate(COLA, LINE, 2.0, 1.0, 10.0, 25.0, 2.0, 500.0),
            rows.Rate(LIME, LINE, 1.5, setup_time=8.0),
        ),
        changeovers=(rows.Changeover(None, "Dark", LIME, 12.0, 30.0, False),),
        periods=(rows.Period("W1", *MONDAYS[:2]), rows.Period("W2", *MONDAYS[1:])),
        demand=(rows.Demand(COLA, "W1", 40.0), rows.Demand(LIME, "W2", 30.0)),
        capacity=(rows.Capacity(LINE, "W1", 600.0),),
        shifts=(rows.Shift(None, (0, 1, 2, 3, 4), time(22), time(6, 30)),),
        downtime=(rows.Downtime(None, datetime(2027, 1, 6, 1), datetime(2027, 1, 6, 3), "Wash"),),
        period_costs=(rows.PeriodCost("W2", COLA, None, 1.5),),
        tanks=(rows.Tank(LINE, "Syrup", 5.0, 100.0),),
        tank_changeovers=(rows.TankChangeover("Syrup", "Syrup", 5.0, 2.0),),
        test_cells=(rows.TestCell(LIME, 50.0, 0.1),),
        stages=(rows.Stage("Filling", 2),),
        jobs=(rows.Job("J1", COLA, 5.0), rows.Job("J2", LIME, 4.0, due=90.0)),
        pull=(rows.PullItem(COLA, 20.0), rows.PullItem(LIME, 10.0, 0.95)),
    )


PLANS = {
    "lots": LotPlan(
        (Lot(LINE, "W1", COLA, 42.0, True), Lot(LINE, "W2", LIME, 30.0)),
        (TestLoad(LIME, "W2", 30.0),),
        (Purchase(COLA, 1.0),),
        "W1",
    ),
    "flow": FlowPlan((Operation("J1", LINE, 0, 10, 10, True), Operation("J2", LINE, 22, 28, 28))),
    "pull": PullPlan(30.0, "priority", (ItemPolicy(LIME, 6.0, 3), ItemPolicy(COLA, 8.0, 5, True))),
}


def full_contents():
    answers = {kind: Answer(plan) for kind, plan in PLANS.items()}
    answers["lots"] = Answer(PLANS["lots"], bound=50.25)
    base = Scenario(1, "Base", three_question_plant(), "lots", answers)
    rush = replace(base.plant, demand=(*base.plant.demand, rows.Demand(COLA, "W2", 9.0)))
    other = Scenario(2, "O'Neill's <rush>", rush, "flow")
    return Contents((base, other), 1, "C:\\Plans\\works.xlsx", {"decimal": "comma"})


def saved_part(contents):
    """What a file keeps, in a form that compares by value."""
    return (
        contents.current_id,
        contents.source,
        dict(contents.import_choices),
        [
            (
                (scenario.id, scenario.name, scenario.kind, scenario.plant),
                {kind: (a.plan, a.bound, a.least_short) for kind, a in scenario.answers.items()},
            )
            for scenario in contents.scenarios
        ],
    )
