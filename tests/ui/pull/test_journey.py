"""The whole job in the real window, with the real solver."""

from resources.examples import EXAMPLES
from solver.runner import evaluate
from tests.ui.boards import export, import_and_optimise
from tests.ui.tables.gestures import click_cell, write
from ui.pull.policy_model import COLUMNS

(PAPER,) = [example for example in EXAMPLES if example.kind == "pull"]


def test_import_optimise_edit_undo_and_export(launch, tmp_path):
    planner = launch()
    optimised = import_and_optimise(planner, PAPER.path)
    document, board = planner.document, planner.workspace.board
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

    sheets, plan = export(planner, tmp_path / "Floor.xlsx")
    assert {"Policy", "Make next"} <= sheets
    again = evaluate(optimised.plant, plan)
    assert (again.plan, again.evaluation.service) == (optimised.plan, optimised.evaluation.service)
    board.curve.tasks.finish()
