from dataclasses import replace
from datetime import datetime

import pytest

from solver.messages import InputError
from storage.validate import faults, require_valid, warnings
from tests.storage.workbook.books import EVERYTHING, Books


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    return Books(tmp_path_factory.mktemp("plant")).plant(EVERYTHING)


def changed(plant, table, row, **values):
    rows = list(getattr(plant, table))
    rows[row] = replace(rows[row], **values)
    return replace(plant, **{table: tuple(rows)})


def places(found):
    return {(fault.sheet.field, fault.row, fault.field) for fault in found}


def test_a_sound_plant_has_nothing_to_say(plant):
    assert faults(plant) + warnings(plant) == []


@pytest.mark.parametrize(
    ("table", "row", "values"),
    [
        ("items", 0, {"holding_cost": -1.0}),
        ("items", 0, {"initial_stock": float("nan")}),
        ("items", 0, {"syrup_per_unit": None}),
        ("machines", 1, {"stage": None}),
        ("machines", 1, {"stage": "Pack"}),
        ("machines", 0, {"initial_item": "Tonic"}),
        ("rates", 0, {"time_per_unit": float("inf")}),
        ("rates", 0, {"time_per_unit": None}),
        ("rates", 0, {"min_lot": 9.0, "max_lot": 8.0}),
        ("rates", 0, {"max_lot": 0.0}),
        ("rates", 1, {"item": "Cola", "machine": "Line 1"}),
        ("changeovers", 0, {"after": "Pale"}),
        ("periods", 1, {"start": datetime(2027, 1, 10)}),
        ("periods", 1, {"end": datetime(2027, 1, 11)}),
        ("periods", 1, {"end": datetime(2072, 1, 18)}),
        ("periods", 1, {"end": None}),
        ("demand", 0, {"period": "W9"}),
        ("capacity", 0, {"minutes": 4801.0}),
        ("shifts", 0, {"days": ()}),
        ("downtime", 0, {"end": datetime(2027, 1, 1)}),
        ("downtime", 0, {"start": None}),
        ("tanks", 0, {"min_batch": 2000.0}),
        ("jobs", 0, {"quantity": 0.0}),
        ("jobs", 1, {"name": "j1"}),
        ("pull", 0, {"service_level": 1.0}),
    ],
)
def test_a_fault_is_found_in_its_cell_alone(plant, table, row, values):
    assert places(faults(changed(plant, table, row, **values))) == {
        (table, row, next(iter(values)))
    }


def test_jobs_and_pull_need_rates_stages_and_a_service_level(plant):
    bare = replace(
        plant,
        rates=plant.rates[:2],
        stages=(),
        settings=replace(plant.settings, service_level=None),
    )
    assert places(faults(bare)) == {
        ("stages", None, None),
        ("jobs", 1, "item"),
        ("pull", 1, "item"),
        ("pull", 1, "service_level"),
    }
    with pytest.raises(InputError, match="Jobs, row 2: No machine can make Lime"):
        require_valid(bare)


def undated(plant):
    return replace(plant, periods=tuple(replace(p, start=None, end=None) for p in plant.periods))


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda p: replace(p, rates=p.rates[:2], jobs=(), pull=()), "Lime has demand for 50"),
        (lambda p: changed(p, "rates", 2, min_lot=301.0), "fits no period"),
        (lambda p: changed(p, "rates", 0, max_lot=49.0), "fits both its lot limits and its tank"),
        (lambda p: changed(p, "rates", 0, time_per_unit=0.0), "in no time"),
        (lambda p: replace(p, changeovers=p.changeovers[1:]), "such as Cola → Lime"),
        (lambda p: replace(p, tank_changeovers=()), "Brown → Brown"),
        (lambda p: changed(p, "tanks", 0, machine="Line 2"), "Lime runs there without a tank"),
        (lambda p: changed(p, "items", 0, safety_stock=5.0), "no effect"),
        (lambda p: changed(p, "period_costs", 0, holding_cost=1.0), "belongs to no machine"),
        (lambda p: changed(p, "downtime", 0, machine="Line 1"), "not applied to flow"),
        (lambda p: replace(undated(p), capacity=()), "machines have no time limit"),
        (lambda p: replace(undated(p), capacity=p.capacity[1:]), "Line 1 has no Capacity in W1"),
        (lambda p: changed(p, "tanks", 0, syrup="Brwon"), "Did you mean “Brown”?"),
        (undated, "lot plans do not follow this sheet"),
    ],
)
def test_what_is_legal_but_probably_wrong(plant, change, said):
    doubtful = change(plant)
    assert not faults(doubtful)
    assert any(said in str(warning.message) for warning in warnings(doubtful))
