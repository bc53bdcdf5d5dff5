"""The whole job in the real window, with the real solver."""

import openpyxl

from storage.plans import read_plan
from tests.example_results import example_path
from tests.ui.gestures import centre, drag
from ui.flow.advisor import Drop


def test_import_optimise_drag_undo_and_export(launch, tmp_path):
    planner = launch()
    commands = planner.window.commands
    planner.next_file = example_path("kitchen-doors")
    planner.click_button(planner.window.start_screen, "Import a workbook")
    planner.until(lambda: planner.project)
    document, board = planner.document, planner.workspace.board

    planner.click(planner.window.toolbar.optimise)
    planner.until(lambda: document.result)
    planner.click_tool(commands.stop)
    planner.until(commands.optimise.isEnabled)
    optimised, view, gantt = document.result, board.view, board.gantt
    assert optimised.evaluation.valid and view.plan == optimised.plan

    entry, row = next(
        (entry, row)
        for entry, visit in view.visits.items()
        for row, machine in view.machine_at.items()
        if machine != visit.machine
        and board.advisor.outcome(Drop(entry, machine, view.middle(entry), False)).plan
    )
    middle = view.clock.position(view.middle(entry))
    drag(gantt, centre(gantt, view.bars[entry]), gantt.point_at(row, middle))
    assert document.plan.operations[entry].machine == view.chart.rows[row].key
    assert document.result.evaluation.valid and planner.on_disk().current.plan == document.plan

    planner.press("Ctrl+Z")
    assert document.plan == planner.on_disk().current.plan == optimised.plan

    planner.click_tool(commands.export, choosing=tmp_path / "Floor.xlsx")
    planner.settle()
    sheets = openpyxl.load_workbook(tmp_path / "Floor.xlsx").sheetnames
    assert {"Beam saw", "Packing", "Job times", "Buffers"} <= set(sheets)
    assert read_plan(optimised.plant, tmp_path / "Floor.xlsx") == optimised.plan
