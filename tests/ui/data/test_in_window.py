"""The Data tab among the window's own toolbar, shortcuts and saving."""

import pytest
from PySide6.QtWidgets import QApplication

from storage.project import read_project
from storage.scenarios import Contents
from storage.schema import sheets
from storage.workbook import read_workbook
from tests.storage.editing.plants import LOT_PLAN, LOTS
from tests.ui.tables import gestures as user


@pytest.fixture
def planner(launch, tmp_path):
    driver = launch()
    driver.open_contents(tmp_path / "Works.lotwright", Contents.of(LOTS, LOT_PLAN))
    driver.press("Ctrl+2")
    user.click_cell(driver.workspace.page.page.view, 0, 1)
    return driver


def test_edits_are_saved_exported_and_undone(planner, tmp_path):
    tab = planner.workspace.page
    user.write("120\n")
    tab.show_sheet(sheets.MACHINES)
    user.click_cell(tab.page.view, 0, 0)
    user.write("Filler\n")
    saved = planner.on_disk().current
    assert (saved.plant.demand[0].quantity, saved.plan.lots[0].machine) == (120, "Filler")
    planner.next_file = tmp_path / "data.xlsx"
    planner.click(tab.export_button)
    planner.settle()
    assert read_workbook(planner.next_file).plant == saved.plant
    planner.press("Ctrl+Z")
    planner.press("Ctrl+Z")
    saved = planner.on_disk().current
    assert (saved.plant, saved.plan) == (LOTS, LOT_PLAN)


@pytest.mark.parametrize("way", ["Ctrl+W", "the window's cross"])
def test_closing_keeps_what_is_still_being_typed(planner, way):
    path = planner.project.path
    user.write("77")
    if way == "Ctrl+W":
        user.press(user.Key.Key_W, user.CTRL)
    else:
        planner.window.close()
    planner.until(lambda: planner.project is None)
    assert read_project(path).current.plant.demand[0].quantity == 77


@pytest.fixture
def large_plant_items(planner, monkeypatch):
    """On the Items sheet of a plant that counts as large."""
    monkeypatch.setattr("ui.project.judge.LARGE_PLANT_ROWS", 0)
    tab = planner.workspace.page
    tab.show_sheet(sheets.ITEMS)
    user.click_cell(tab.page.view, 0, 0)
    return tab


def test_a_large_plant_follows_a_new_name_behind_a_dialog(planner, large_plant_items):
    with planner.qtbot.waitSignal(large_plant_items.editor.busy, check_params_cb=bool):
        user.write("Tonic\n")
    planner.until(lambda: planner.document.plant.items[0].name == "Tonic")
    assert planner.document.plan.lots[0].item == "Tonic"
    assert QApplication.activeModalWidget() is None


def test_a_large_plant_still_asks_before_a_name_is_deleted(planner, large_plant_items):
    with planner.qtbot.waitSignal(large_plant_items.editor.busy, check_params_cb=bool):
        user.press(user.Key.Key_Delete, user.CTRL)
    planner.click_button(planner.dialog(), "Delete")
    assert planner.document.plant.items == LOTS.items[1:]


def test_closing_waits_for_a_slow_edit(planner, large_plant_items):
    path = planner.project.path
    user.write("Tonic")
    user.press(user.Key.Key_W, user.CTRL)
    planner.until(lambda: planner.project is None)
    assert read_project(path).current.plant.items[0].name == "Tonic"
