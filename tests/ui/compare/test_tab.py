from dataclasses import replace

import pytest

from solver.lots.plan import LotPlan
from tests.storage.editing.plants import FLOW, FLOW_PLAN, LOT_PLAN, LOTS, PULL, PULL_PLAN
from tests.ui.tables import gestures as user
from ui.compare.tab import CompareTab
from ui.project.document import Document


@pytest.fixture
def open_tab(qtbot):
    return lambda plant, plan=None: user.open_window(qtbot, CompareTab(Document.of(plant, plan)))


def copy_scenario(document, name):
    document.edit("Copy", document.contents.with_copy(document.scenario, name))


def figures(tab):
    rows = (user.row_of(tab.figures, row) for row in range(tab.figures.model().rowCount()))
    return {row[0]: row[1:] for row in rows}


def titles(tab):
    return [tab.details.tabText(n) for n in range(2)]


def test_a_single_scenario_invites_a_copy(open_tab, qtbot):
    tab = open_tab(LOTS, LOT_PLAN)
    with qtbot.waitSignal(tab.copy_requested):
        user.click(tab.copy_button)
    assert not tab.figures.isVisible()
    copy_scenario(tab.document, "Copy")
    assert tab.figures.isVisible()
    assert figures(tab)["Total cost"] == ["55.00", "55.00", "same", ""]
    assert titles(tab) == ["Lots that differ (0)", "Changes to the data (0)"]


def test_figures_lots_and_data_are_compared_in_either_direction(open_tab):
    tab = open_tab(LOTS, LOT_PLAN)
    copy_scenario(tab.document, "More")
    demand = (*LOTS.demand[:2], replace(LOTS.demand[2], quantity=210.0))
    plan = LotPlan((replace(LOT_PLAN.lots[0], quantity=161.0), LOT_PLAN.lots[1]))
    tab.document.edit_plant("Edit", replace(LOTS, demand=demand), plan)
    assert figures(tab)["Plan"][:2] == ["Valid", "Falls short"]
    assert figures(tab)["Total cost"] == ["55.00", "77.00", "+22.00", "+40%"]
    assert figures(tab)["Units short"] == ["0", "10", "+10", ""]
    assert figures(tab)["On time"][2] == "-2.8 points"
    assert user.row_of(tab.entries, 0)[-2:] == ["150", "161"]
    assert user.row_of(tab.changes, 0) == ["Demand", "Limão, W2", "Quantity", "200", "210"]
    user.click(tab.swap_button)
    assert figures(tab)["Total cost"][2] == "-22.00"
    assert user.row_of(tab.entries, 0)[-2:] == ["161", "150"]
    assert user.row_of(tab.changes, 0)[-2:] == ["210", "200"]


def test_the_pair_is_chosen_by_keyboard_and_outlives_a_deletion(open_tab):
    tab = open_tab(LOTS)
    document = tab.document
    for name in ("Second", "Third"):
        copy_scenario(document, name)
    document.edit_plan("Optimise", LOT_PLAN)
    assert figures(tab)["Plan"][:3] == ["No plan yet", "No plan yet", "Valid"]
    assert (tab.before.currentText(), tab.after.currentText()) == ("Base", "Third")
    tab.before.setFocus()
    user.press(user.Key.Key_Down)
    assert tab.entries.empty_text.startswith("Second has no plan yet")
    document.edit("Delete", document.contents.without(3))
    assert {tab.before.currentText(), tab.after.currentText()} == {"Base", "Second"}


def test_large_plants_are_compared_in_the_background_and_the_last_pair_shows(
    open_tab, qtbot, monkeypatch
):
    monkeypatch.setattr("ui.project.judge.LARGE_PLANT_ROWS", 0)
    tab = open_tab(LOTS)
    copy_scenario(tab.document, "Less")
    tab.document.edit_plant("Edit", replace(LOTS, demand=LOTS.demand[:2]))
    assert tab.changes.empty_text == "Comparing the data…"
    qtbot.waitUntil(lambda: titles(tab)[1] != "Data", timeout=60_000)
    assert user.row_of(tab.changes, 0)[-2:] == ["200", "0"]


def test_flow_schedules_are_compared(open_tab):
    tab = open_tab(FLOW, FLOW_PLAN)
    copy_scenario(tab.document, "Later")
    later = replace(FLOW_PLAN.operations[2], start=40.0, end=45.0, leave=45.0)
    tab.document.edit_plan(
        "Move", replace(FLOW_PLAN, operations=(*FLOW_PLAN.operations[:2], later))
    )
    assert figures(tab)["Makespan"] == ["30 min", "45 min", "+15 min", "+50%"]
    assert user.column_of(tab.entries, 0) == ["J2"]
    assert user.row_of(tab.entries, 0)[-2:] == ["Mon 04/01/2027 06:10", "Mon 04/01/2027 06:40"]


def test_pull_figures_arrive_when_their_simulation_ends(open_tab, qtbot):
    tab = open_tab(PULL, PULL_PLAN)
    copy_scenario(tab.document, "Safer")
    safer = replace(PULL_PLAN.items[0], reorder_point=15)
    tab.document.edit_plan("Raise", replace(PULL_PLAN, items=(safer, PULL_PLAN.items[1])))
    qtbot.waitUntil(lambda: "Working…" not in figures(tab)["Plan"], timeout=240_000)
    assert list(figures(tab).values())[1][:3] == ["60.00", "63.00", "+3.00"]
    assert user.row_of(tab.entries, 0) == ["Bolt", "Reorder point", "12", "15"]
