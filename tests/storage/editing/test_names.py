from dataclasses import replace

import pytest

from solver.plant import Changeover, Item
from storage.cells import Conventions
from storage.editing.drafts import Place
from storage.editing.names import delete_rows, names, renamed_plan
from storage.editing.settling import settle
from storage.schema import sheets
from storage.validate import faults
from tests.plants import FEATURES, random_plant
from tests.storage.editing.plants import FLOW, FLOW_PLAN, LOT_PLAN, LOTS, PULL, PULL_PLAN

EVERYTHING = random_plant(3, items=4, features=FEATURES)


def typed(plant, sheet, cells):
    places = {Place(sheet, *cell): text for cell, text in cells.items()}
    return settle(plant, {}, places, Conventions(".", "dmy"))


@pytest.mark.parametrize(
    ("plant", "plan", "sheet", "old"),
    [
        (LOTS, LOT_PLAN, sheets.ITEMS, "Cola"),
        (LOTS, LOT_PLAN, sheets.MACHINES, "Line 1"),
        (LOTS, LOT_PLAN, sheets.PERIODS, "W1"),
        (EVERYTHING, LOT_PLAN, sheets.ITEMS, "Item 1"),
        (EVERYTHING, LOT_PLAN, sheets.MACHINES, "Line 1"),
        (EVERYTHING, LOT_PLAN, sheets.PERIODS, "W1"),
        (FLOW, FLOW_PLAN, sheets.STAGES, "Cut"),
        (FLOW, FLOW_PLAN, sheets.JOBS, "J1"),
        (FLOW, FLOW_PLAN, sheets.MACHINES, "Saw"),
        (PULL, PULL_PLAN, sheets.ITEMS, "Bolt"),
    ],
)
def test_a_new_name_replaces_the_old_everywhere_and_nothing_else_changes(plant, plan, sheet, old):
    settled = typed(plant, sheet, {(0, 0): "New"})
    assert repr(settled.plant) == repr(plant).replace(repr(old), "'New'")
    assert repr(renamed_plan(plan, *settled.renames)) == repr(plan).replace(repr(old), "'New'")


def test_two_names_can_be_swapped():
    plant = typed(LOTS, sheets.MACHINES, {(0, 0): "Line 2", (1, 0): "Line 1"}).plant
    assert [rate.machine for rate in plant.rates] == ["Line 2", "Line 2", "Line 1"]


def test_a_family_is_renamed_only_when_all_its_items_are_retyped():
    one = typed(LOTS, sheets.ITEMS, {(0, 1): "Brown"}).plant
    both = typed(LOTS, sheets.ITEMS, {(0, 1): "Brown", (1, 1): "Brown"}).plant
    assert (one.changeovers[0].before, both.changeovers[0].before) == ("Dark", "Brown")


def test_a_changeover_that_names_an_item_does_not_follow_a_family_of_that_name():
    plant = replace(
        LOTS,
        items=(*LOTS.items, Item("Tonic", "Cola")),
        changeovers=(Changeover(None, "Cola", "Tonic"),),
    )
    after = typed(plant, sheets.ITEMS, {(3, 1): "Bitter"}).plant
    assert (after.items[3].family, after.changeovers) == ("Bitter", plant.changeovers)


def test_deleting_an_item_says_what_goes_with_it():
    deletion = delete_rows(LOTS, sheets.ITEMS, [0])
    assert list(map(str, deletion.also)) == [
        "Rates: 1 row",
        "Changeovers: 1 row",
        "Demand: 2 figures",
        "Machines: the Initial item of Line 1",
    ]
    assert "'Cola'" not in repr(deletion.plant)


def test_a_family_goes_with_its_last_item_and_a_stages_machines_with_the_stage():
    assert delete_rows(LOTS, sheets.ITEMS, [2]).plant.changeovers == LOTS.changeovers[1:]
    plant = delete_rows(FLOW, sheets.STAGES, [1]).plant
    assert names(plant, "machine") == ["Saw"]
    assert not faults(plant)


@pytest.mark.parametrize("sheet", [sheets.ITEMS, sheets.MACHINES, sheets.PERIODS])
def test_deleting_leaves_no_name_dangling(sheet):
    for row in range(len(getattr(EVERYTHING, sheet.field))):
        assert faults(delete_rows(EVERYTHING, sheet, [row]).plant) == []
