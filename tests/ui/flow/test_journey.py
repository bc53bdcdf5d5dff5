"""The whole job in the real window, with the real solver."""

from tests.example_results import example_path
from tests.ui.boards import export, import_and_optimise
from tests.ui.gestures import centre, drag
from ui.flow.advisor import Drop


def test_import_optimise_drag_undo_and_export(launch, tmp_path):
    planner = launch()
    optimised = import_and_optimise(planner, example_path("kitchen-doors"))
    document, board = planner.document, planner.workspace.board
    view, gantt = board.view, board.gantt
    assert optimised.evaluation.valid and view.plan == optimised.plan

    entry, row = next(
        (entry, row)
        for entry, visit in view.visits.items()
        for row, machine in view.machine_at.items()
        if machine != visit.machine
        and board.advisor.outcome(Drop(entry, machine, view.middle(entry), False)).judged
    )
    middle = view.clock.position(view.middle(entry))
    drag(gantt, centre(gantt, view.bars[entry]), gantt.point_at(row, middle))
    assert document.plan.operations[entry].machine == view.chart.rows[row].key
    assert document.result.evaluation.valid and planner.on_disk().current.plan == document.plan

    planner.press("Ctrl+Z")
    assert document.plan == planner.on_disk().current.plan == optimised.plan

    sheets, plan = export(planner, tmp_path / "Floor.xlsx")
    assert {"Beam saw", "Packing", "Job times", "Buffers"} <= sheets and plan == optimised.plan
