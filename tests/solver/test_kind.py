import pytest

from solver.flow.plan import FlowPlan
from solver.kind import kind_named, kind_of
from solver.lots.plan import LotPlan
from solver.messages import InputError
from solver.plant import Plant
from solver.pull.plan import PullPlan


def test_a_plan_tells_its_kind_wherever_its_class_is_defined():
    class Own(FlowPlan):
        pass

    plans = LotPlan(), FlowPlan(), PullPlan(1), Own()
    assert [kind_of(plan).name for plan in plans] == ["lots", "flow", "pull", "flow"]
    with pytest.raises(TypeError, match="Expected a plan, not dict"):
        kind_of({})


ENTRIES = [
    ("lots", "lots", "item", "quantity", {"machine": "Line", "period": 1}),
    ("flow", "operations", "job", "end", {"machine": "Line", "start": 0}),
    ("pull", "items", "item", "lot_size", {"reorder_point": 2}),
]


@pytest.mark.parametrize(("kind", "key", "name", "number", "rest"), ENTRIES)
@pytest.mark.parametrize("bad", [10**400, float("nan"), "3", True], ids=lambda v: type(v).__name__)
def test_every_kind_refuses_the_same_faults_in_json(kind, key, name, number, rest, bad):
    rows = [rest | {name: 7, number: 3}, rest | {name: True, number: bad, "pinned": 1}]
    with pytest.raises(InputError) as refusal:
        kind_named(kind).from_json(Plant(), {"pitch": 1, key: rows})
    assert str(refusal.value) == f"Entry 2 of '{key}' has no usable {name}, {number}, pinned."


def test_a_pin_on_the_pitch_is_never_dropped_in_silence():
    with pytest.raises(InputError, match="'pitch_pinned' must be true or false"):
        kind_named("pull").from_json(Plant(), {"pitch": 1, "items": [], "pitch_pinned": "yes"})
