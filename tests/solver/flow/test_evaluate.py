import json
from dataclasses import replace
from datetime import datetime, time

import pytest

from solver.flow.critical import critical_path
from solver.flow.kind import KIND
from solver.messages import InputError
from solver.plant import Changeover, Downtime, Job, Machine, Settings, Shift
from tests.flow_shops import plan_of, shop_of

MINUTES = {"x": {"A": 2, "B": 10}, "y": {"A": 3, "B": 4}, "z": {"A": 1, "B": 1}}
PLANT = shop_of(MINUTES, slots=1, transport=1.0)
# y waits in the one slot, so z blocks A until y sets off.
ROWS = (
    ("x", "A", 0, 2, 2),
    ("y", "A", 2, 5, 5),
    ("z", "A", 5, 6, 12),
    ("x", "B", 3, 13, 13),
    ("y", "B", 13, 17, 17),
    ("z", "B", 17, 18, 18),
)
PLAN = plan_of(*ROWS)


def said(plant, plan=PLAN):
    return [str(finding.message) for finding in KIND.evaluate(plant, plan).findings]


def changed(entry, row):
    return plan_of(*ROWS[:entry], row, *ROWS[entry + 1 :])


def test_a_valid_schedule_and_its_figures():
    judged = KIND.evaluate(PLANT, PLAN)
    assert judged.findings == ()
    assert (judged.objective, judged.blocked_minutes, judged.buffer_minutes) == (18, 6, 11)
    assert judged.occupancy[0] == [(0, 0), (5, 1), (12, 1), (16, 0)]
    headline = [str(f.label) for f in KIND.figures(PLANT, judged) if f.headline]
    assert headline == ["Makespan", "Late jobs", "Setup time", "Blocked time"]
    assert critical_path(judged) == [0, 3, 4, 5]


@pytest.mark.parametrize(
    ("entry", "row", "words"),
    [
        (2, ("z", "A", 5, 6, 6), "The buffer after A has room for 1 but holds 2 once z enters"),
        (1, ("y", "A", 1, 4, 5), "y starts 1 min before A is clear of x and set up"),
        (1, ("y", "A", 2, 4, 5), "y needs 3 min on A but is given 2"),
        (5, ("z", "B", 17, 18, 17.5), "z leaves B before it is finished"),
        (3, ("x", "B", 2, 12, 13), "x is needed on B 1 min before it can arrive from A"),
    ],
)
def test_each_broken_rule_is_named(entry, row, words):
    assert said(PLANT, changed(entry, row)) == [words]


def test_operations_that_the_shop_cannot_do():
    extra = ("w", "A", 0, 1, 1), ("x", "C", 0, 1, 1), ("x", "A", 30, 32, 32)
    assert said(replace(PLANT, rates=PLANT.rates[:-1]), plan_of(*ROWS, *extra)) == [
        "B cannot take z: it has no rate for z",
        "w is not in the Jobs sheet",
        "x is on C, which is not a machine of any stage",
        "x is scheduled twice at A",
    ]
    assert said(PLANT, plan_of(*ROWS[:2], ROWS[3])) == [
        "y is not scheduled at B",
        "z is not scheduled yet",
    ]


def test_releases_and_due_times():
    jobs = Job("x", "x", release=1.0), Job("y", "y", due=10.0), Job("z", "z", due=18.0)
    machines = PLANT.machines[0], Machine("B", "B", available_from=5.0)
    assert said(replace(PLANT, jobs=jobs, machines=machines)) == [
        "x is on A 1 min before its release",
        "x starts 2 min before B is available and set up",
        "y is 7 min late",
    ]
    assert KIND.evaluate(replace(PLANT, jobs=(PLANT.jobs[0], *jobs[1:])), PLAN).valid


@pytest.mark.parametrize("anticipatory", [True, False])
def test_only_an_anticipatory_setup_may_run_before_the_job_arrives(anticipatory):
    machines = PLANT.machines[0], Machine("B", "B", initial_item="z")
    changeovers = (Changeover("B", "z", "x", 3.0, anticipatory=anticipatory),)
    judged = KIND.evaluate(replace(PLANT, machines=machines, changeovers=changeovers), PLAN)
    assert (judged.valid, judged.setup_minutes) == (anticipatory, 3)


def test_times_follow_the_general_calendar_and_a_machine_s_own_rows_are_warned_of():
    monday = datetime(2027, 3, 1, 6)
    plant = replace(
        PLANT,
        settings=Settings(start=monday),
        shifts=(Shift(None, (0, 1), time(6), time(6, 13)),),
        downtime=(Downtime("B", monday, datetime(2027, 3, 2)),),
    )
    judged = KIND.evaluate(plant, PLAN)
    (warning,) = judged.findings
    assert warning.severity == "warning" and "do not apply to a job schedule: B" in said(plant)[0]
    x, y, _ = KIND.tables(plant, judged)[1].rows
    assert (x[5], y[4]) == (datetime(2027, 3, 1, 6, 13), datetime(2027, 3, 2, 6))
    chart = KIND.chart(plant, judged)
    assert max(bar.end for bar in chart.bars) == 1445
    assert [(row.key, row.group, row.minor) for row in chart.rows] == [
        ("A", "A", False),
        ("A", "A", True),
        ("B", "B", False),
    ]
    assert {bar.style for bar in chart.bars} == {"run", "blocked", "buffer"}


def test_json_keeps_the_plan_and_names_every_fault():
    plan = changed(0, (*ROWS[0], True))
    data = json.loads(json.dumps(KIND.to_json(PLANT, KIND.evaluate(PLANT, plan))))
    assert KIND.from_json(PLANT, data) == plan
    data["operations"][0]["start"] = float("nan")
    del data["operations"][1]["job"]
    data["operations"][2] = 7
    with pytest.raises(InputError) as refusal:
        KIND.from_json(PLANT, data)
    assert len(refusal.value.causes) == 3


def test_differences_list_only_what_moved():
    assert KIND.differences(PLAN, changed(5, ("z", "B2", 6, 7, 7))).rows == (
        ("z", "B", "B2", 17, 6),
    )


def test_differences_are_on_each_plants_own_clock_if_both_have_one():
    early, late = (replace(PLANT, settings=Settings(start=datetime(2027, 3, 1, h))) for h in (6, 8))
    moved = changed(5, ("z", "B", 20, 21, 21))
    table = KIND.differences(PLAN, moved, (early, late))
    assert table.rows[0][3:] == (datetime(2027, 3, 1, 6, 17), datetime(2027, 3, 1, 8, 20))
    assert [heading.unit for heading in table.headings[3:]] == ["clock", "clock"]
    assert KIND.differences(PLAN, moved, (early, PLANT)).rows[0][3:] == (17, 20)
