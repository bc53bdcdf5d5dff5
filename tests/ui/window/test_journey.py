"""The whole job in the real window, with the real solver."""

import multiprocessing

import pytest

from resources.examples import EXAMPLES
from solver.runner import evaluate
from storage.loading import read_plan
from storage.workbook import write_plant
from tests.plants import random_plant

# Too large to be proven optimal before Stop is pressed.
PLANT = random_plant(3, items=25, machines=3, periods=8, features=["changeovers", "backlog"])


@pytest.fixture
def optimising(launch, tmp_path):
    write_plant(PLANT, tmp_path / "Plant.xlsx")
    planner = launch()
    planner.next_file = tmp_path / "Plant.xlsx"
    planner.click_button(planner.window.start_screen, "Import a workbook")
    planner.until(lambda: planner.project)
    assert planner.workspace.page is planner.workspace.no_plan
    planner.click(planner.window.toolbar.optimise)
    planner.until(lambda: planner.document.result and planner.document.result.evaluation.valid)
    return planner


def test_import_optimise_stop_export_close_and_reopen(optimising, launch, tmp_path, data_folder):
    planner, commands = optimising, optimising.window.commands
    assert planner.project.path == data_folder.resolve() / "projects" / "Plant.lotwright"
    assert planner.workspace.page is planner.workspace.board
    assert "left" in planner.workspace.progress.time_left.text()
    assert planner.workspace.progress.plot.best
    assert planner.on_disk().current.plan is not None

    planner.click_tool(commands.stop)
    planner.until(commands.optimise.isEnabled)
    result = planner.document.result
    assert multiprocessing.active_children() == []
    assert planner.workspace.figures.tiles[0].value.text() == f"{result.objective:,.2f}"
    assert commands.undo.text() == "&Undo: Optimise"

    planner.click_tool(commands.export, choosing=tmp_path / "Floor")
    planner.settle()
    exported = read_plan(result.plant, tmp_path / "Floor.xlsx")
    assert evaluate(result.plant, exported).objective == pytest.approx(result.objective)
    assert planner.window.close()

    planner = launch()
    planner.click(planner.window.start_screen.recent_cards[0])
    planner.until(lambda: planner.project)
    again = planner.document.result
    assert (again.plant, again.plan, again.bound) == (result.plant, result.plan, result.bound)
    assert planner.workspace.page is planner.workspace.board


def test_closing_during_a_solve_keeps_the_plan_and_leaves_no_process(optimising, launch):
    path, cost = optimising.project.path, optimising.document.result.objective
    assert multiprocessing.active_children()
    assert optimising.window.close()
    assert multiprocessing.active_children() == []
    planner = launch()
    planner.open(path)
    assert planner.document.result.objective <= cost


def test_when_the_solver_dies_the_plan_stays_and_the_planner_is_told(optimising):
    for process in multiprocessing.active_children():
        process.kill()
    optimising.until(optimising.window.commands.optimise.isEnabled)
    assert optimising.document.result.evaluation.valid
    findings = optimising.workspace.problems.model.findings
    assert any("stopped unexpectedly" in str(finding.message) for finding in findings)


def test_every_example_opens_from_the_start_screen(launch):
    planner = launch()
    for example, card in zip(EXAMPLES, planner.window.start_screen.example_cards, strict=True):
        planner.click(card)
        planner.until(lambda: planner.project)
        assert planner.document.kind.name == example.kind
        assert planner.window.windowTitle().startswith(example.title)
        planner.press("Ctrl+W")
    assert len(planner.window.projects.recent()) == len(EXAMPLES)
