from dataclasses import replace

import pytest

from solver.pull.edits import change_item
from tests.solver.pull.plants import policy, pull_plant
from tests.ui import gestures
from tests.ui.boards import behind_another_tab, show_board
from tests.ui.tables.gestures import (
    CTRL,
    Key,
    click,
    click_cell,
    click_heading,
    press,
    write,
)
from ui.project.document import Document
from ui.pull.board import PullBoard
from ui.pull.policy_model import COLUMNS

WAIT = 120_000


@pytest.fixture
def no_curve(monkeypatch):
    monkeypatch.setattr("ui.pull.curve._curve", lambda plant: iter(()))


@pytest.fixture
def board(qtbot, short_runs, no_curve):
    def settle(board):
        judged(qtbot, board)
        board.curve.tasks.finish()

    board = show_board(qtbot, PullBoard(Document.of(pull_plant(), policy())), settle)
    judged(qtbot, board)
    return board


def judged(qtbot, board):
    qtbot.waitUntil(lambda: not board.document.evaluating, timeout=WAIT)
    return board.document.result.evaluation


def type_in(board, row, column, text):
    click_cell(board.table, row, COLUMNS.index(column))
    write(text)


def text(board, row, column):
    return board.table.policy.text(row, COLUMNS.index(column))


def order(board):
    return [row.item for row in board.document.plan.items]


def test_a_typed_reorder_point_shows_at_once_and_its_service_follows(qtbot, board):
    type_in(board, 1, "reorder_point", "2\n")
    assert board.document.plan == change_item(policy(), "Hinge", reorder_point=2)
    assert board.document.undo_stack.undoText() == "Set the reorder point of Hinge to 2"
    assert text(board, 1, "maximum_stock") == "14"
    service = judged(qtbot, board).service["Hinge"]
    assert text(board, 1, "level").startswith(f"{100 * service.level:.1f}% ± ")
    assert board.table.policy.sign(board.table.policy.index(1, COLUMNS.index("level"))) == "flagged"

    press(Key.Key_F9)
    assert judged(qtbot, board).findings == ()
    assert text(board, 1, "reorder_point") == str(service.needed_point)


def test_a_lot_that_does_not_fit_is_allowed_and_its_problem_leads_back_to_it(qtbot, board):
    type_in(board, 2, "lot_size", "50\n")
    finding = judged(qtbot, board).findings[0]
    assert "more than the pitch" in str(finding.message)
    assert any(bar.flagged for bar in board.stretch.gantt.chart.bars)
    press(Key.Key_Escape)
    assert board.table.item is None
    board.go_to(finding)
    assert board.table.item == "Latch"


def test_looking_into_a_cell_or_escaping_from_it_changes_nothing(qtbot, board):
    plan = change_item(policy(), "Bracket", lot_size=15.3333)
    board.document.edit_plant("Fractions", pull_plant(whole_units=False), plan)
    click_cell(board.table, 0, COLUMNS.index("lot_size"))
    for key in (Key.Key_F2, Key.Key_Return, "7", Key.Key_Escape):
        press(key)
    assert board.document.plan == plan


def test_a_policy_that_arrives_while_typing_does_not_redirect_the_edit(qtbot, board):
    type_in(board, 0, "reorder_point", "2")
    board.document.edit_plan("Optimise", replace(policy(), items=policy().items[::-1]))
    write("5\n")
    assert [(row.item, row.reorder_point) for row in board.document.plan.items] == [
        ("Latch", 4),
        ("Hinge", 9),
        ("Bracket", 25),
    ]
    assert (text(board, 2, "reorder_point"), board.table.item) == ("25", "Bracket")


def test_priority_by_keys_and_by_typing_in_a_sorted_table(board):
    click_cell(board.table, 2, COLUMNS.index("item"))
    press(Key.Key_Up, CTRL)
    press(Key.Key_Up, CTRL)
    assert order(board) == ["Latch", "Bracket", "Hinge"]
    assert not board.commands.move_up.isEnabled()
    click_heading(board.table, COLUMNS.index("item"))
    type_in(board, 0, "priority", "3\n")
    assert order(board) == ["Latch", "Hinge", "Bracket"]


def test_the_pitch_the_rule_and_pins(qtbot, board):
    click(board.controls.pitch.lineEdit())
    press(Key.Key_A, CTRL)
    write("120\n")
    assert (board.document.plan.pitch, text(board, 1, "lot_size")) == (120, "16")
    click(board.controls.pin)
    click_cell(board.table, 0, COLUMNS.index("lot_size"))
    press(Key.Key_P)
    first = board.document.plan.items[0]
    assert (board.document.plan.pitch_pinned, first.lot_pinned, first.point_pinned) == (1, 1, 0)
    board.controls.rule.setFocus()
    press(Key.Key_Down)
    assert judged(qtbot, board).plan.rule == "first-stockout"
    assert board.table.isColumnHidden(COLUMNS.index("priority"))

    board.document.undo_stack.setIndex(0)
    assert board.document.plan == policy()
    assert (board.controls.pitch.value(), board.controls.pin.isChecked()) == (100, False)


def test_todays_stock_says_what_to_make_next(board):
    assert "counts as empty" in board.make_next.verdict.text()
    for row, stock in enumerate(("30", "-2", "9")):
        type_in(board, row, "stock", stock + "\n")
    assert board.make_next.isVisible()
    assert board.make_next.verdict.text() == "Make 12 of Hinge next."
    type_in(board, 1, "stock", "10\n")
    assert "idle" in board.make_next.verdict.text()


def test_clicking_a_pitch_selects_its_item_and_plots_it_alone(board):
    gantt = board.stretch.gantt
    bar = next(bar for bar in gantt.chart.bars if (bar.style, bar.item) == ("run", "Hinge"))
    gestures.click(gantt, bar)
    stock, reorder_line = board.stretch.plot.series
    assert (board.table.item, stock.item, list(reorder_line.y)) == ("Hinge", "Hinge", [9, 9])
    assert "12 units" in board.stretch.describe_lot(bar)
    assert board.time_split.captions()[0] == "Running 27.9%"


def test_behind_another_tab_the_board_waits_and_then_catches_up(qtbot, short_runs, no_curve):
    board = PullBoard(Document.of(pull_plant(), policy()))
    tabs = behind_another_tab(qtbot, board)
    board.document.edit_plan("Optimise", change_item(policy(), "Hinge", reorder_point=2))
    judged(qtbot, board)
    assert text(board, 1, "reorder_point") == "9"
    tabs.setCurrentWidget(board)
    assert text(board, 1, "reorder_point") == "2"
    board.curve.tasks.finish()
