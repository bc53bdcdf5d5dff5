"""What the tests of the three boards share."""

import openpyxl
from PySide6.QtWidgets import QStackedWidget, QWidget

from storage.loading import read_plan


def show_board(qtbot, board, before_close=None):
    """A fixture's own teardown is too late to touch the board: it is already being deleted."""
    qtbot.addWidget(board, before_close_func=before_close)
    board.resize(1300, 620)
    with qtbot.waitActive(board, timeout=30_000):
        board.show()
        board.activateWindow()
    board.setFocus()
    return board


def behind_another_tab(qtbot, board):
    tabs = QStackedWidget()
    tabs.addWidget(QWidget())
    tabs.addWidget(board)
    return show_board(qtbot, tabs)


def import_and_optimise(planner, workbook):
    """With the real solver, which is stopped once it has a plan."""
    commands = planner.window.commands
    planner.next_file = workbook
    planner.click_button(planner.window.start_screen, "Import a workbook")
    planner.until(lambda: planner.project)
    planner.click(planner.window.toolbar.optimise)
    planner.until(lambda: planner.document.result)
    planner.click_tool(commands.stop)
    planner.until(commands.optimise.isEnabled)
    return planner.document.result


def export(planner, path):
    """The names of the sheets, and the plan as it is read back."""
    planner.click_tool(planner.window.commands.export, choosing=path)
    planner.settle()
    return set(openpyxl.load_workbook(path).sheetnames), read_plan(planner.document.plant, path)
