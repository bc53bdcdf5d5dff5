import json
import pickle
import subprocess
import sys
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.messages import InputError
from solver.plant import Changeover, Machine, PullItem
from solver.pull.edits import change_item, fit_reorder_points
from solver.pull.evaluate import evaluate
from solver.pull.evaluation import Service
from solver.pull.kind import KIND
from solver.pull.plan import ItemPolicy, PullPlan
from solver.pull.simulation import long_run
from tests.solver.pull.plants import THREE, policy, pull_plant

pytestmark = pytest.mark.usefixtures("short_runs")


def said(evaluation):
    return " ".join(str(finding.message) for finding in evaluation.findings)


def test_cost_and_the_split_of_time():
    judged = evaluate(pull_plant(), policy())
    assert (judged.status, judged.findings) == ("feasible", ())
    assert judged.objective == 2 * 27 + 1 * 21 + 3 * 8
    assert judged.running == pytest.approx((80 + 50 + 4) / 480)
    assert judged.setup == pytest.approx((30 * 20 / 15 + 40 * 10 / 12 + 20 * 2 / 4) / 480)
    assert judged.running + judged.setup + judged.idle == pytest.approx(1)
    assert judged.load == pytest.approx((20 / 15 + 10 / 12 + 2 / 4) * 100 / 480)
    assert all(own.low < own.level < own.high for own in judged.service.values())


def test_a_blank_holding_cost_counts_as_one():
    plant = pull_plant([(*row[:4], None) for row in THREE])
    assert evaluate(plant, policy()).objective == 27 + 21 + 8


@pytest.mark.parametrize("rule", ["priority", "first-stockout"])
def test_the_same_policy_always_gets_the_same_figures(rule):
    first = pickle.loads(pickle.dumps(evaluate(pull_plant(), policy(rule=rule))))
    long_run._remembered.cache_clear()
    assert evaluate(pull_plant(), policy(rule=rule)).service == first.service


def test_a_missed_level_says_what_would_reach_it():
    plant = pull_plant()
    judged = evaluate(plant, change_item(policy(), "Hinge", reorder_point=2))
    needed = judged.service["Hinge"].needed_point
    assert [finding.item for finding in judged.findings] == ["Hinge"]
    assert judged.status == "invalid"
    assert f"not 90%. Raise its reorder point to {needed}." in said(judged)
    assert evaluate(plant, fit_reorder_points(judged)).findings == ()
    assert evaluate(plant, change_item(policy(), "Hinge", reorder_point=needed - 1)).findings


def test_a_missed_level_is_rounded_as_in_the_table_but_never_up_to_the_target(monkeypatch):
    def told(level):
        service = {"Hinge": Service(level, level, level, level, needed_point=10)}
        monkeypatch.setattr("solver.pull.evaluate._simulate", lambda *_: service)
        return said(evaluate(pull_plant(), policy()))

    assert "Hinge is served 85.3%, not 90%" in told(0.8527)
    assert "Hinge is served 89.99%, not 90%" in told(0.89999)


def test_an_items_own_level_comes_before_the_setting():
    plant = pull_plant()
    plant = replace(plant, pull=(PullItem("Bracket", 20, 0.9999), *plant.pull[1:]))
    assert "Bracket is served" in said(evaluate(plant, policy()))


def test_a_level_within_the_noise_is_a_warning():
    own = evaluate(pull_plant(), policy()).service["Latch"]
    plant = pull_plant()
    plant = replace(plant, pull=(*plant.pull[:2], PullItem("Latch", 2, (own.low + own.level) / 2)))
    judged = evaluate(plant, policy())
    assert judged.valid
    assert "Latch is too near" in said(judged)


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        (policy(95.0), "Hinge takes 100 min with its setup, 5 min more than the pitch"),
        (change_item(policy(), "Latch", lot_size=4.5), "Latch is not whole units"),
        (change_item(policy(), "Latch", lot_size=0.0), "Latch has demand but no lot size"),
        (change_item(policy(), "Latch", lot_size=-1.0), "Latch is out of range"),
        (policy(0.0), "pitch must be"),
        (policy(rule="random"), "no rule 'random'"),
        (replace(policy(), items=policy().items * 2), "Hinge is in the policy twice"),
        (policy(Washer=(1, 1)), "Washer is not in the Pull sheet"),
        (change_item(policy(), "Bracket", lot_size=5.0), "need 111.11% of its pitches"),
        (policy(179.99), "too near full"),
    ],
)
def test_broken_rules(plan, words):
    judged = evaluate(pull_plant(), plan)
    assert judged.status == "invalid"
    assert words in said(judged)


def test_an_overload_starves_only_the_last_items():
    plan = change_item(policy(), "Bracket", lot_size=5.0)
    assert list(evaluate(pull_plant(), plan).service) == ["Bracket"]
    assert evaluate(pull_plant(), replace(plan, rule="first-stockout")).service == {}


def test_what_is_assumed_or_not_applied_is_said():
    plant = pull_plant(level=None)
    plant = replace(
        plant,
        machines=(Machine("Spare"), *plant.machines),
        changeovers=(Changeover(None, "Hinge", "Latch", 5),),
    )
    words = said(evaluate(plant, policy()))
    assert all(part in words for part in ("planned for 95%", "is for Press", "Changeovers are not"))


numbers = st.sampled_from([-1.0, 0.0, 0.001, 0.5, 7.0, 300.0, 1e9, 1e99])
rows = st.builds(
    ItemPolicy, st.sampled_from(["Bracket", "Hinge", "Latch", "?"]), numbers, st.integers(-3, 10**6)
)


@given(numbers, st.sampled_from(["priority", "first-stockout"]), st.lists(rows, max_size=4))
def test_any_policy_can_be_judged_and_shown(pitch, rule, items):
    plant = pull_plant()
    judged = evaluate(plant, PullPlan(pitch, rule, tuple(items)))
    assert KIND.figures(plant, judged)[0].value == judged.objective
    assert all(len(r) == len(t.headings) for t in KIND.tables(plant, judged) for r in t.rows)
    assert KIND.chart(plant, judged).end > 0
    json.dumps(KIND.to_json(plant, judged), allow_nan=False)


def test_json_keeps_the_priority_and_the_pins():
    plant = pull_plant()
    plan = policy(Latch=(4.0, 4, True), Bracket=(15.0, 12), Hinge=(12.0, 9, False, True))
    plan = replace(plan, pitch_pinned=True)
    data = json.loads(json.dumps(KIND.to_json(plant, evaluate(plant, plan))))
    assert data["priority"] == ["Latch", "Bracket", "Hinge"]
    assert KIND.from_json(plant, data) == plan
    data["items"][0]["pinned"] = True
    assert KIND.from_json(plant, data).items[1] == ItemPolicy("Bracket", 15, 12, True, True)


def test_malformed_json_gives_every_cause():
    data = {"pitch": "long", "rule": [], "items": [7, {"item": "A", "reorder_point": 1.5}]}
    with pytest.raises(InputError) as raised:
        KIND.from_json(pull_plant(), data)
    assert len(raised.value.causes) == 4
    assert "Entry 2 of 'items' has no usable lot_size, reorder_point." in str(raised.value)
    row = {"item": "A", "lot_size": 1, "reorder_point": 1}
    with pytest.raises(InputError, match="each item"):
        KIND.from_json(pull_plant(), {"pitch": 1, "items": [row], "priority": ["B"]})


def test_the_kind_loads_without_the_compiler():
    code = "import sys, solver.pull.kind; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
