"""What the planner sees when a file cannot be opened or written."""

import logging
import os
import sys
import threading
from dataclasses import replace

import pytest

from solver import runner
from solver.lots.plan import LotPlan
from solver.messages import InputError, Message
from storage.project import Project, read_project
from tests.projects import PLANS, full_contents
from ui.errors import ErrorReporter, log_path


def unfreeze(planner):
    planner.document.edit_plan("Unfreeze", replace(planner.document.plan, frozen_through=None))


def test_save_as_moves_a_new_project_and_saving_carries_on_there(launch, tmp_path):
    planner = launch()
    planner.window.projects.create("A/B: works?", full_contents)
    planner.until(lambda: planner.project)
    first = planner.project.path
    planner.press("Ctrl+S", choosing=tmp_path / "Week 1.2")
    planner.settle()
    unfreeze(planner)
    assert planner.project.path.name == "Week 1.2.lotwright"
    assert planner.on_disk().current.plan.frozen_through is None
    assert list(first.parent.iterdir()) == []
    assert planner.window.projects.recent() == [planner.project.path]


def test_save_as_leaves_a_file_that_the_planner_placed(planner, tmp_path):
    planner.press("Ctrl+Shift+S", choosing=tmp_path / "Second.lotwright")
    planner.settle()
    unfreeze(planner)
    assert planner.on_disk().current.plan.frozen_through is None
    assert read_project(tmp_path / "Works.lotwright").current.plan.frozen_through == "W1"


def test_a_project_open_in_another_window_is_offered_as_a_copy(planner, launch):
    second = launch()
    second.press("Ctrl+O", choosing=planner.project.path)
    assert "already open in another window" in second.dialog().text()
    second.click_button(second.dialog(), "Open a copy")
    second.until(lambda: second.project)
    assert second.project.path.stem == "Works - copy"
    assert second.document.plan == planner.document.plan

    second.press("Ctrl+Shift+S", choosing=planner.project.path)
    assert "already open in another window" in second.dialog().text()


def test_a_read_only_project_is_offered_as_a_copy(launch, tmp_path, monkeypatch):
    path = Project.create(tmp_path / "Old.lotwright", full_contents()).path
    planner = launch()
    monkeypatch.setattr(os, "access", lambda *_: False)
    planner.press("Ctrl+O", choosing=path)
    assert "Old.lotwright is read-only" in planner.dialog().text()


def test_a_damaged_project_is_refused_and_the_open_one_stays(planner, tmp_path):
    (tmp_path / "Bad.lotwright").write_bytes(b"SQLite format 3\0" + b"?" * 5000)
    planner.press("Ctrl+O", choosing=tmp_path / "Bad.lotwright")
    assert "Bad.lotwright is damaged" in planner.dialog().text()
    assert planner.project.path.stem == "Works"
    assert not list(tmp_path.glob("Bad*.lock"))


@pytest.fixture
def unsaved(planner):
    planner.project.path.unlink()
    unfreeze(planner)
    planner.until(planner.workspace.save_banner.isVisible)
    assert planner.window.status.saved.text() == "Not saved"
    assert not planner.window.close()
    assert "not saved" in planner.dialog().text()
    return planner


def test_work_that_cannot_be_saved_stops_the_close_and_can_be_rescued(unsaved, tmp_path):
    unsaved.next_file = tmp_path / "Rescued.lotwright"
    unsaved.click_button(unsaved.dialog(), "Save As")
    assert unsaved.on_disk().current.plan.frozen_through is None
    assert not unsaved.workspace.save_banner.isVisible()
    assert unsaved.window.close()


def test_work_that_cannot_be_saved_can_be_discarded(unsaved):
    unsaved.click_button(unsaved.dialog(), "Discard")
    unsaved.until(lambda: not unsaved.window.isVisible())


def test_entries_that_wait_in_the_data_tab_stop_the_close(planner):
    planner.press("Ctrl+2")
    view = planner.workspace.page.page.view
    view.setCurrentIndex(view.model().index(0, 1))
    planner.qtbot.keyClicks(view, "x")
    planner.press("Ctrl+W")
    assert "entries in the Data tab" in planner.dialog().text()
    planner.click_button(planner.dialog(), "Discard those entries")
    assert planner.project is None


def test_a_project_that_was_not_opened_after_all_is_not_left_locked(planner, tmp_path):
    other = Project.create(tmp_path / "Other.lotwright", full_contents()).path
    planner.document.entries_waiting[planner.document.scenario.id] = True
    planner.press("Ctrl+O", choosing=other)
    planner.click_button(planner.dialog(), "Cancel")
    assert planner.project.path.stem == "Works"
    planner.press("Ctrl+O", choosing=other)
    planner.click_button(planner.dialog(), "Discard those entries")
    assert planner.project.path == other


def test_a_close_that_is_called_off_leaves_the_window_ready_for_work(planner):
    planner.document.entries_waiting[planner.document.scenario.id] = True
    planner.window.tasks.run(lambda: None, lambda _: None)
    planner.window.close()
    planner.click_button(planner.dialog(), "Cancel")
    assert planner.window.commands.save_as.isEnabled()


def test_a_plan_is_loaded_into_the_scenario_that_it_was_read_for(planner, tmp_path):
    document, plan = planner.document, planner.document.plan
    planner.press("Ctrl+E", choosing=tmp_path / "plan.xlsx")
    planner.settle()
    document.edit_plan("Clear", LotPlan())
    first = document.scenario
    (other,) = (each for each in document.scenarios if each is not first)
    planner.window.commands.load_plan.trigger()
    document.switch_scenario(other.id)
    planner.settle()
    assert document.contents.find(first.id).plan == plan
    assert document.contents.find(other.id) is other


def test_an_export_that_is_refused_can_be_tried_again(planner, tmp_path, monkeypatch):
    def locked(*_):
        raise InputError(Message("It is open in Excel."))

    with monkeypatch.context() as patch:
        patch.setattr("storage.export.workbook.export_result", locked)
        planner.press("Ctrl+E", choosing=tmp_path / "Floor.xlsx")
        assert "open in Excel" in planner.dialog().text()
    planner.click_button(planner.dialog(), "Try again")
    planner.settle()
    assert (tmp_path / "Floor.xlsx").exists()


def test_an_unexpected_error_is_logged_and_shown_once(planner, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    monkeypatch.setattr(logging.getLogger(), "handlers", [])
    ErrorReporter(planner.window).install()
    unfreeze(planner)
    for _ in range(2):
        planner.window.tasks.run(lambda: 1 / 0, print)
    planner.settle()
    text = planner.dialog().text()
    assert str(log_path()) in text and "Traceback" not in text
    planner.click_button(planner.dialog(), "Carry on")
    logging.getLogger().handlers[0].close()
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")
    assert planner.on_disk().current.plan.frozen_through is None


@pytest.mark.parametrize("first", ["nothing", "stop", "optimise again"])
def test_a_plan_that_was_held_back_is_saved_though_nobody_chose(planner, monkeypatch, first):
    def solve(plant, options, start, on_progress, stop, **_):
        stop.wait()
        return runner.evaluate(plant, found)

    lots, path = PLANS["lots"].lots, planner.project.path
    found, mine = LotPlan(lots[:1]), LotPlan(lots[1:])
    monkeypatch.setattr(runner, "solve", solve)
    planner.press("F5")
    planner.document.edit_plan("Mine", mine)
    if first != "nothing":
        planner.press("Shift+F5")
        planner.until(planner.workspace.banner.isVisible)
        assert "kept as the scenario" in planner.workspace.banner.text.text()
    if first == "optimise again":
        found = mine
        planner.press("F5")
    assert planner.window.projects.close()
    saved = read_project(path)
    assert (saved.current.plan, saved.scenarios[-1].plan) == (mine, LotPlan(lots[:1]))
