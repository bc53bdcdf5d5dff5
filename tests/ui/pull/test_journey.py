"""The whole job in the real window, with the real solver."""

import openpyxl

from resources.examples import EXAMPLES
from solver.runner import evaluate
from storage.plans import read_plan
from tests.ui.tables.gestures import click_cell, write
from ui.pull.policy_table import COLUMNS

(PAPER,) = [example for example in EXAMPLES if example.kind == "pull"]


def test_import_optimise_edit_undo_and_export(launch, tmp_path):
    planner = launch()
    commands = planner.window.commands
    planner.next_file = PAPER.path
    planner.click_button(planner.window.start_screen, "Import a workbook")
    planner.until(lambda: planner.project)
    document, board = planner.document, planner.workspace.board

    planner.click(planner.window.toolbar.optimise)
    planner.until(lambda: document.result)
    planner.click_tool(commands.stop)
    planner.until(commands.optimise.isEnabled)
    optimised = document.result
    assert (optimised.status, optimised.findings) == ("feasible", ())
    assert optimised.objective < 793  # The paper's.
    planner.until(lambda: len(board.curve.points) > 2)

    planner.window.activateWindow()
    planner.until(planner.window.isActiveWindow)
    click_cell(board.table, 0, COLUMNS.index("reorder_point"))
    write("0\n")
    planner.until(lambda: not document.evaluating)
    (problem,) = planner.workspace.problems.model.findings
    assert problem.item == optimised.plan.items[0].item
    assert planner.on_disk().current.plan.items[0].reorder_point == 0

    planner.press("Ctrl+Z")
    planner.until(lambda: not document.evaluating)
    assert document.plan == planner.on_disk().current.plan == optimised.plan

    planner.click_tool(commands.export, choosing=tmp_path / "Floor.xlsx")
    planner.settle()
    assert {"Policy", "Make next"} <= set(
        openpyxl.load_workbook(tmp_path / "Floor.xlsx").sheetnames
    )
    again = evaluate(optimised.plant, read_plan(optimised.plant, tmp_path / "Floor.xlsx"))
    assert (again.plan, again.evaluation.service) == (optimised.plan, optimised.evaluation.service)
    board.curve.tasks.finish()
