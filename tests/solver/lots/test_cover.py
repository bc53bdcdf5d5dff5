from dataclasses import replace

from solver.lots import edits
from solver.lots.cover import cover
from solver.lots.evaluate import evaluate
from solver.lots.timeline import timeline
from tests.bottling import PLAN, PLANT


def covered(plan, entry, plant=PLANT):
    judged = evaluate(plant, plan)
    return cover(plant, judged, timeline(plant, judged), entry)


def test_the_oldest_stock_goes_first():
    assert covered(PLAN, 0) == ([("W1", 60, False), ("W2", 40, False)], 0)
    bought = edits.buy_in(PLANT, PLAN, "Cola", 70)
    assert covered(bought, 0) == ([("W2", 30, False), ("W3", 50, False)], 20)
    assert covered(bought, 2) == ([], 50)


def test_what_is_made_after_it_is_due_is_late():
    assert covered(edits.delete(PLANT, PLAN, [1]).plan, 2).shares == [
        ("W1", 50, True),
        ("W3", 50, False),
    ]


def test_what_is_owed_at_the_start_comes_first():
    owing = replace(PLANT, items=(replace(PLANT.items[0], initial_stock=-50), *PLANT.items[1:]))
    assert covered(PLAN, 0, owing).shares == [(None, 50, False), ("W1", 50, False)]
