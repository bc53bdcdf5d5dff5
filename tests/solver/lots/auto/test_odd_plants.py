"""A whole worker on plants at the edges of what the import accepts."""

from dataclasses import replace

import pytest

from solver.channel import Channel
from solver.lots.auto import desk, schedule
from solver.lots.kind import KIND
from solver.result import Options
from tests.plants import random_plant


def each(rows, **changes):
    return tuple(replace(row, **changes) for row in rows)


ODDITIES = {
    "as it is": lambda p: {},
    "no machines": lambda p: dict.fromkeys(("machines", "rates", "capacity", "changeovers"), ()),
    "no rates": lambda p: {"rates": ()},
    "no demand": lambda p: {"demand": ()},
    "no limit on minutes": lambda p: {"capacity": ()},
    "no minutes": lambda p: {"capacity": each(p.capacity, minutes=0)},
    "no time per unit": lambda p: {"rates": each(p.rates, time_per_unit=0)},
    "no costs": lambda p: {"rates": each(p.rates, unit_cost=0, setup_cost=0)},
    "an item without a rate": lambda p: {"rates": [r for r in p.rates if r.item != "Item 1"]},
    "lots below one unit": lambda p: {"rates": each(p.rates, max_lot=0.5)},
}


@pytest.mark.parametrize("oddity", ODDITIES)
@pytest.mark.parametrize(
    ("features", "whole_units"), [(["no carry-over"], False), (["cells", "buy-in", "safety"], True)]
)
def test_the_plan_keeps_the_rules_and_the_proofs_are_true(
    oddity, features, whole_units, monkeypatch
):
    monkeypatch.setattr(schedule, "LAST_SECONDS", 0.02)
    monkeypatch.setattr(desk, "MARGIN_SECONDS", 0)
    plant = random_plant(2, features=features, whole_units=whole_units)
    plant = replace(plant, **ODDITIES[oddity](plant))
    options = Options(time_limit=0.4, threads=1)
    channel = Channel(plant, options, KIND.evaluate)
    (worker,) = KIND.workers(plant, options, None)
    worker(channel)
    assert channel.best.broken_rules == 0
    assert channel.least_short <= channel.best.units_short + 1e-4
    assert not channel.best.valid or (channel.bound or 0) <= channel.best.objective + 1e-4
