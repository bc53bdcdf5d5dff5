"""A workbook with both Demand and Jobs, in the real window and with the real solvers."""

from dataclasses import replace

from PySide6.QtCore import Qt

from storage.workbook import write_plant
from tests.projects import three_question_plant
from tests.ui.printing.test_printing import page_count
from ui.flow.advisor import Drop
from ui.flow.board import FlowBoard
from ui.lots.board import LotsBoard
from ui.printing.dialog import PrintDialog
from ui.tables.report_table import ReportTable
from ui.window.actions.scenarios import NameDialog


def optimise(planner):
    planner.press("F5")
    planner.until(lambda: planner.document.result)
    planner.press("Shift+F5")
    planner.until(planner.window.commands.optimise.isEnabled)
    return planner.document.plan


def test_the_planner_chooses_flow_then_compares_prints_and_keeps_both_plans(launch, tmp_path):
    planner, workbook = launch(), tmp_path / "Works.xlsx"
    write_plant(replace(three_question_plant(), pull=()), workbook)
    planner.open(workbook)
    document, question = planner.document, planner.window.toolbar.question
    assert document.questions == ["lots", "flow"] and question.isVisible()
    lots = optimise(planner)

    planner.qtbot.keyClick(question, Qt.Key.Key_Down)
    assert isinstance(planner.workspace.board, FlowBoard) and document.plan is None
    schedule = optimise(planner)
    assert {operation.job for operation in schedule.operations} == {"J1", "J2"}

    planner.press("Ctrl+N")
    planner.dialog(NameDialog).accept()
    board = planner.workspace.board
    board.editor.move(Drop(min(board.view.visits, key=board.view.middle), 0, 1e6, False))
    swapped = document.plan
    assert swapped != schedule
    planner.window.commands.tabs[2].trigger()
    tables = [view.report.table for view in planner.workspace.page.findChildren(ReportTable)]
    assert any("J1" in row for table in tables if table for row in table.rows)

    planner.press("Ctrl+P", choosing=tmp_path / "Floor.pdf")
    dialog = planner.dialog(PrintDialog)
    planner.click(dialog.pdf_button)
    planner.until(lambda: not dialog.busy)
    assert page_count(tmp_path / "Floor.pdf") == len(dialog.preview.pages) > 1
    dialog.reject()

    planner.qtbot.keyClick(question, Qt.Key.Key_Up)
    assert isinstance(planner.workspace.board, LotsBoard)
    assert [{k: a.plan for k, a in s.answers.items()} for s in planner.on_disk().scenarios] == [
        {"lots": lots, "flow": schedule},
        {"lots": lots, "flow": swapped},
    ]
