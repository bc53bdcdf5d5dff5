from PySide6.QtCore import Qt

from solver.lots import edits
from tests.bottling import DATED, PLAN, PLANT, loads, running
from tests.ui.gestures import CONTROL, SHIFT, bar_of, centre, click, drag, let_go, press

LINE_1, TANK, LINE_2, LINE_3, CELL = range(5)


def carry(board, entry, row, position, release=True):
    gantt = board.gantt
    target = gantt.point_at(row, position)
    drag(gantt, centre(gantt, bar_of(gantt, entry)), target, release)
    return target


def stretch(board, entry, position, release=True):
    gantt, bar = board.gantt, bar_of(board.gantt, entry)
    drag(gantt, gantt.point_at(bar.row, bar.end), gantt.point_at(bar.row, position), release)


def test_a_drag_changes_the_running_order(board):
    carry(board, 1, LINE_1, 20)
    assert running(board.document.plan, "Line 1", "W1") == [("Lime", 50), ("Cola", 100)]
    assert [bar.item for bar in board.gantt.selected] == ["Lime"]


def test_a_drag_to_another_machine_and_period_is_one_labelled_undo_step(board):
    carry(board, 2, LINE_2, 390)
    assert running(board.document.plan, "Line 2", "W2") == [("Lime", 100), ("Cola", 50)]
    stack = board.document.undo_stack
    assert (stack.count(), stack.undoText()) == (1, "Move Cola to Line 2, W2")
    stack.undo()
    assert board.document.plan == PLAN
    assert bar_of(board.gantt, 2).row == LINE_1


def test_a_drop_on_a_tank_goes_to_its_line(board):
    carry(board, 3, TANK, 300)
    assert running(board.document.plan, "Line 1", "W2") == [("Lime", 100)]


def test_a_drag_shows_the_place_the_cost_and_the_rule_and_the_drop_is_flagged(board):
    before = board.document.result.objective
    target = carry(board, 3, LINE_1, 195, release=False)
    text, verdict, marker = board.gantt.feedback
    assert board.document.plan == PLAN
    let_go(board.gantt, target)
    change = board.document.result.objective - before
    assert text.split("\n") == [
        "Line 1 in W1, after Lime",
        f"Costs {change:.2f} more",
        "⚠ Line 1 is 85 min over in W1",
    ]
    assert (verdict, marker) == ("breaks", 185)
    assert [bar.amount for bar in board.gantt.chart.bars if bar.flagged] == [100]
    assert "85 min over" in board.inspector.problems.text()


def test_a_machine_that_cannot_make_the_lot_is_dimmed_and_refuses_it(board):
    gantt = board.gantt
    tonic, lime = (centre(gantt, bar_of(gantt, n)) for n in (4, 3))
    tonic.setX(tonic.x() + 25)
    click(gantt, bar_of(gantt, 1))
    before = gantt.canvas.grab().toImage()
    target = carry(board, 1, LINE_3, 500, release=False)
    during = gantt.canvas.grab().toImage()
    assert during.pixel(tonic) != before.pixel(tonic)
    assert during.pixel(lime) == before.pixel(lime)
    assert gantt.feedback[:2] == ("Line 3 cannot make Lime", "refused")
    let_go(gantt, target)
    carry(board, 1, CELL, 500)
    assert board.document.undo_stack.count() == 0


def test_escape_cancels_a_drag_and_no_shortcut_acts_during_one(board):
    target = carry(board, 0, LINE_2, 500, release=False)
    press(board.gantt, Qt.Key.Key_Delete)
    press(board.gantt, Qt.Key.Key_Escape)
    assert board.gantt.feedback is None
    let_go(board.gantt, target)
    assert board.document.undo_stack.count() == 0


def test_a_drop_where_the_lot_was_is_no_step(board):
    carry(board, 2, LINE_1, 550)
    assert board.document.undo_stack.count() == 0


def test_dragging_the_edge_changes_the_quantity(board):
    stretch(board, 3, 340)
    assert running(board.document.plan, "Line 2", "W2") == [("Lime", 130)]
    assert board.inspector.quantity.value() == 130


def test_the_edge_snaps_to_what_fills_the_period(board):
    stretch(board, 3, 398, release=False)
    assert board.gantt.feedback.text.startswith("Lime: 100 → 190, which fills W2")
    assert board.gantt.feedback.marker == 400
    press(board.gantt, Qt.Key.Key_Escape)
    let_go(board.gantt, board.gantt.point_at(LINE_2, 398))
    assert board.document.plan == PLAN


def test_the_edge_counts_only_working_time(open_board):
    board = open_board(DATED)
    board.gantt.time.show(1440 + 420, 1440 + 840)
    stretch(board, 3, 1440 + 690)  # From 08:10 to 11:30, less the hour's pause.
    assert running(board.document.plan, "Line 2", "W2") == [("Lime", 140)]


def test_lots_in_a_rubber_band_move_together(board):
    gantt = board.gantt
    drag(gantt, gantt.point_at(LINE_2, 180), gantt.point_at(LINE_1, 60), modifier=SHIFT)
    carry(board, 1, LINE_2, 100)
    assert running(board.document.plan, "Line 2", "W1") == [("Cola", 100), ("Lime", 50)]
    assert board.document.undo_stack.undoText() == "Move 2 lots to Line 2, W1"
    assert len(gantt.selected) == 2


def test_lots_on_several_machines_shift_by_the_same_periods_and_test_loads_follow(board):
    click(board.gantt, bar_of(board.gantt, 3))
    click(board.gantt, bar_of(board.gantt, 4), CONTROL)
    carry(board, 3, LINE_2, 500)
    plan = board.document.plan
    assert running(plan, "Line 2", "W3") == [("Lime", 100)]
    assert running(plan, "Line 3", "W2") == [("Tonic", 60)]
    assert loads(plan) == [("W2", 40), ("W3", 20)]


def test_a_plan_that_arrives_in_mid_drag_waits_for_the_drop(board):
    better = edits.delete(PLANT, PLAN, [0]).plan
    target = carry(board, 2, LINE_2, 500, release=False)
    board.document.edit_plan("Optimise", better)
    let_go(board.gantt, target)
    assert running(board.document.plan, "Line 2", "W3") == [("Cola", 50)]

    target = carry(board, 0, LINE_2, 100, release=False)
    board.document.edit_plan("Optimise", better)
    press(board.gantt, Qt.Key.Key_Escape)
    let_go(board.gantt, target)
    assert board.view.plan == better
