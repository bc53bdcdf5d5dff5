from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.lots import edits, plan
from solver.lots.edits import Place
from solver.lots.evaluate import evaluate
from solver.messages import InputError
from tests.bottling import LINES, LOTS, PLAN, PLANT, WEEKS, loads, running

places = st.builds(
    Place, st.sampled_from(LINES), st.sampled_from(WEEKS), st.none() | st.integers(0, 3)
)


def test_the_starting_plan_is_valid():
    assert evaluate(PLANT, PLAN).valid
    assert loads(PLAN) == [("W1", 40), ("W2", 20)]


@given(st.dictionaries(st.integers(0, len(LOTS) - 1), places, min_size=1))
def test_a_move_puts_each_lot_where_asked_and_leaves_the_rest_in_order(moves):
    after, entries = edits.move(PLANT, PLAN, moves)
    wanted = [replace(LOTS[n], machine=p.machine, period=p.period) for n, p in moves.items()]
    assert Counter(after.lots[n] for n in entries) == Counter(wanted)
    rest = [lot for n, lot in enumerate(after.lots) if n not in entries]
    assert rest == [lot for n, lot in enumerate(LOTS) if n not in moves]
    for line in LINES:
        periods = [lot.period for lot in after.lots if lot.machine == line]
        assert periods == sorted(periods)


@pytest.mark.parametrize(("after", "position"), [(0, 0), (1, 1), (2, 2), (9, 2), (None, 2)])
def test_a_place_counts_the_lots_that_run_first(after, position):
    moved = edits.move(PLANT, PLAN, {3: Place("Line 1", "W1", after)}).plan
    assert running(moved, "Line 1", "W1").index(("Lime", 100)) == position


def test_a_lot_put_back_where_it_was_changes_nothing():
    for entry in range(len(LOTS)):
        assert edits.move(PLANT, PLAN, {entry: edits.place_of(PLAN, entry)}).plan is PLAN


def test_test_loads_follow_a_move_a_resize_an_add_and_a_delete():
    assert loads(edits.move(PLANT, PLAN, {4: Place("Line 3", "W2")}).plan) == [
        ("W2", 40),
        ("W3", 20),
    ]
    smaller = edits.resize(PLANT, PLAN, 4, 30).plan
    assert loads(smaller) == [("W1", 30)]
    added = edits.add(PLANT, smaller, "Tonic", 10, Place("Line 3", "W3")).plan
    assert loads(added) == [("W1", 30), ("W3", 10)]
    assert loads(edits.delete(PLANT, PLAN, [4]).plan) == []


def test_the_optimisers_own_loads_survive_edits_that_make_nothing_new():
    late = replace(PLAN, tests=(plan.TestLoad("Tonic", "W2", 20), plan.TestLoad("Tonic", "W3", 40)))
    halves = edits.split(PLANT, late, 4).plan
    assert edits.merge(PLANT, halves, [4, 5]).plan == late
    assert edits.resize(PLANT, late, 0, 90).plan.tests == late.tests
    assert edits.pin(PLANT, late, [4], [], True).plan.tests == late.tests


def test_a_load_set_by_hand_stays_until_it_is_unpinned():
    held = edits.set_test_load(PLANT, PLAN, "Tonic", "W1", 10)
    assert loads(held) == [("W1", 10), ("W2", 40), ("W3", 10)]
    assert loads(edits.resize(PLANT, held, 4, 45).plan) == [("W1", 10), ("W2", 35)]
    assert edits.pin(PLANT, held, [], [0], False).plan == PLAN
    assert loads(edits.delete(PLANT, PLAN, [], [0]).plan) == [("W1", 0), ("W2", 40), ("W3", 20)]


def test_a_split_keeps_the_total_and_whole_units():
    odd = edits.resize(PLANT, PLAN, 0, 100.6).plan
    halves, entries = edits.split(PLANT, odd, 0)
    assert running(halves, "Line 1", "W1") == [("Cola", 50), ("Cola", 51), ("Lime", 50)]
    assert entries == (1,)
    for first in (0, 100, 120):
        with pytest.raises(InputError, match="cannot be split"):
            edits.split(PLANT, PLAN, 0, first)


def test_a_merge_keeps_the_first_place_and_any_pin():
    pinned = edits.pin(PLANT, PLAN, [1], [], True).plan
    merged, (entry,) = edits.merge(PLANT, pinned, [3, 1])
    assert merged.lots[entry] == plan.Lot("Line 2", "W2", "Lime", 150, pinned=True)
    assert running(merged, "Line 1", "W1") == [("Cola", 100)]
    with pytest.raises(InputError, match="same item"):
        edits.merge(PLANT, PLAN, [0, 1])


def test_buying_in_replaces_the_earlier_purchase():
    bought = edits.buy_in(PLANT, edits.buy_in(PLANT, PLAN, "Cola", 5), "Cola", 8)
    assert bought.bought == (plan.Purchase("Cola", 8),)
    assert edits.buy_in(PLANT, bought, "Cola", 0) == PLAN


def test_changed_entries_are_the_new_moved_and_resized_lots_only():
    assert edits.changed_entries(PLAN, edits.pin(PLANT, PLAN, [0], [], True).plan) == []
    for edit in (
        edits.resize(PLANT, PLAN, 1, 51),
        edits.move(PLANT, PLAN, {3: Place("Line 1", "W1", 0)}),
        edits.add(PLANT, PLAN, "Cola", 5, Place("Line 1", "W1", 1)),
    ):
        assert edits.changed_entries(PLAN, edit.plan) == list(edit.entries)
    swapped = edits.move(PLANT, PLAN, {1: Place("Line 1", "W1", 0)}).plan
    assert len(edits.changed_entries(PLAN, swapped)) == 1
