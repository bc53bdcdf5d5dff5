from dataclasses import replace
from datetime import timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from solver.lots import edits
from solver.plant import Demand, Downtime
from storage.scenarios import Answer
from tests.bottling import DATED, MONDAY, PLAN, PLANT, loads, running
from tests.ui.gestures import (
    CONTROL,
    LEFT,
    PLAIN,
    SHIFT,
    bar_of,
    centre,
    choose,
    click,
    enter,
    press,
    right_click,
)
from ui.tables.report_table import ReportTable

Key = Qt.Key


def command(board, entry, key, modifier=PLAIN):
    click(board.gantt, bar_of(board.gantt, entry))
    press(board.gantt, key, modifier)
    return board.document.plan


def from_menu(board, row, position, text):
    right_click(board.gantt, board.gantt.point_at(row, position))
    choose(text)
    return QApplication.activeModalWidget()


def test_split_merge_and_delete_from_the_keyboard(board):
    assert running(command(board, 3, Key.Key_S), "Line 2", "W2") == [("Lime", 50), ("Lime", 50)]
    press(board.gantt, Key.Key_Left, SHIFT)
    press(board.gantt, Key.Key_M)
    assert board.document.plan == PLAN
    press(board.gantt, Key.Key_Delete)
    assert running(board.document.plan, "Line 2", "W2") == []
    stack = board.document.undo_stack
    assert [stack.text(n) for n in range(3)] == ["Split Lime", "Merge Lime", "Delete Lime"]


def test_split_merge_and_delete_from_the_menu(board):
    from_menu(board, 2, 240, "Split here")
    assert running(board.document.plan, "Line 2", "W2") == [("Lime", 30), ("Lime", 70)]
    from_menu(board, 0, 70, "Merge with its next lot")
    assert running(board.document.plan, "Line 1", "W1") == [("Cola", 150), ("Lime", 50)]
    from_menu(board, 3, 40, "Delete")
    assert (running(board.document.plan, "Line 3", "W1"), loads(board.document.plan)) == ([], [])


def test_a_lot_of_one_unit_says_that_it_cannot_be_split(open_board, qtbot):
    board = open_board(plan=edits.resize(PLANT, PLAN, 3, 1).plan)
    with qtbot.waitSignal(board.status) as said:
        command(board, 3, Key.Key_S)
    assert "cannot be split" in said.args[0]


@pytest.mark.parametrize(
    ("entry", "key", "modifier", "slot", "expected"),
    [
        (0, Key.Key_Right, CONTROL, ("Line 1", "W1"), [("Lime", 50), ("Cola", 100)]),
        (1, Key.Key_Left, CONTROL, ("Line 1", "W1"), [("Lime", 50), ("Cola", 100)]),
        (1, Key.Key_Right, CONTROL, ("Line 1", "W2"), [("Lime", 50)]),
        (0, Key.Key_Right, CONTROL | SHIFT, ("Line 1", "W2"), [("Cola", 100)]),
        (3, Key.Key_Left, CONTROL | SHIFT, ("Line 2", "W1"), [("Lime", 100)]),
        (2, Key.Key_Down, CONTROL, ("Line 2", "W3"), [("Cola", 50)]),
        (3, Key.Key_Up, CONTROL, ("Line 1", "W2"), [("Lime", 100)]),
        (3, Key.Key_Down, CONTROL, ("Line 2", "W2"), [("Lime", 100)]),
    ],
)
def test_keys_move_a_lot(board, entry, key, modifier, slot, expected):
    assert running(command(board, entry, key, modifier), *slot) == expected


def test_adding_a_lot_at_the_pointer_offers_what_the_machine_can_make(board):
    form = from_menu(board, 2, 500, "Add lot…")
    assert [form.item.itemText(n) for n in range(form.item.count())] == ["Cola", "Lime"]
    QTest.keyClicks(form.item, "L")
    enter(form.quantity, "0")
    assert form.isVisible()
    assert form.fault.text() == "Enter a number above 0."
    enter(form.quantity, "35")
    assert running(board.document.plan, "Line 2", "W3") == [("Lime", 35)]


def test_adding_from_the_keyboard_goes_after_the_selected_lot(board):
    command(board, 0, Key.Key_Insert)
    enter(QApplication.activeModalWidget().quantity, "5")
    assert running(board.document.plan, "Line 1", "W1") == [
        ("Cola", 100),
        ("Cola", 5),
        ("Lime", 50),
    ]


def test_pin_unpin_and_freeze(board):
    assert [lot.pinned for lot in command(board, 1, Key.Key_P).lots] == [0, 1, 0, 0, 0]
    press(board.gantt, Key.Key_A, CONTROL)
    press(board.gantt, Key.Key_P)
    assert all(each.pinned for each in board.document.plan.lots + board.document.plan.tests)
    from_menu(board, 2, 500, "Unpin all")
    assert board.document.plan == PLAN
    from_menu(board, 3, 300, "Freeze through W2")
    assert board.document.plan.frozen_through == "W2"
    assert "frozen" in board.gantt.legend.entries
    assert command(board, 0, Key.Key_F).frozen_through == "W1"
    assert command(board, 0, Key.Key_F, SHIFT).frozen_through is None


def test_a_double_click_on_an_empty_slot_sets_its_test_load(board):
    QTest.mouseDClick(board.gantt.canvas.viewport(), LEFT, PLAIN, board.gantt.point_at(4, 700))
    enter(QApplication.activeModalWidget().quantity, "30")
    assert loads(board.document.plan) == [("W1", 30), ("W3", 30)]


def test_downtime_from_the_chart_offers_repair(open_board, qtbot):
    board = open_board(DATED)
    board.gantt.time.show(1440, 2880)
    form = from_menu(board, 2, 1440 + 425, "Add downtime…")
    form.end.setDateTime(form.end.dateTime().addSecs(3600))
    enter(form.reason, "Belt")
    start = MONDAY + timedelta(days=1, hours=7)
    down = Downtime("Line 2", start, start + timedelta(hours=5), "Belt")
    assert board.document.plant.downtime == (down,)
    assert board.banner.text.text().startswith("Line 2 is 50 min over in W2.")
    with qtbot.waitSignal(board.repair_requested):
        QTest.mouseClick(board.banner.buttons[0], LEFT)


def test_downtime_without_dates_comes_off_capacity(board):
    enter(from_menu(board, 2, 380, "Add downtime…").minutes, "20")
    assert board.view.problem.capacity[1].tolist() == [200, 180, 200]
    assert not board.banner.isVisible()


def test_a_rush_order_offers_repair_until_it_is_undone(board):
    command(board, 2, Key.Key_R)
    enter(QApplication.activeModalWidget().quantity, "25")
    assert Demand("Cola", "W3", 75) in board.document.plant.demand
    assert board.banner.isVisible()
    board.document.undo_stack.undo()
    assert not board.banner.isVisible()


def test_the_lots_that_a_repair_changed_are_marked(board):
    document, repaired = board.document, edits.resize(PLANT, PLAN, 2, 75).plan
    scenario = document.scenario.with_answer(Answer(repaired, changed_from=PLAN))
    document.edit("Repair", document.contents.with_scenario(scenario))
    canvas = board.gantt.canvas
    marked = [board.gantt.chart.bars[n] for n in canvas.arrays.main_bars(canvas.marked_keys)]
    assert [(bar.item, bar.amount) for bar in marked] == [("Cola", 75)]
    assert board.gantt.legend.entries["marked"] == "Changed"
    document.undo_stack.undo()
    assert "marked" not in board.gantt.legend.entries


def test_the_lots_that_a_repair_removed_are_named_and_listed(board):
    document, note, gone = board.document, board.repair_note, PLAN.lots[-1]
    assert not (note.isVisible() or note.action.isEnabled())
    answer = Answer(replace(PLAN, lots=PLAN.lots[:-1]), changed_from=PLAN)
    document.edit("Repair", document.contents.with_scenario(document.scenario.with_answer(answer)))
    assert f"{gone.item} from {gone.machine} in {gone.period}" in note.text.text()
    note.buttons[0].click()
    dialog = QApplication.activeModalWidget()
    (row,) = dialog.findChild(ReportTable).report.table.rows
    assert (row[2], str(row[3]), row[4]) == (gone.item, "Removed", gone.quantity)
    dialog.reject()
    document.edit_plan("Mine", replace(PLAN, lots=PLAN.lots[:-2]))
    assert note.action.isEnabled() and not note.isVisible()
    document.undo_stack.setIndex(0)
    assert not note.action.isEnabled()


def test_the_selection_stays_on_its_lot_when_another_plan_arrives(board):
    click(board.gantt, bar_of(board.gantt, 3))
    board.document.edit_plan("Optimise", replace(PLAN, lots=PLAN.lots[::-1]))
    assert board.picked.lots == [1]
    board.document.edit_plan("Optimise", replace(PLAN, lots=PLAN.lots[:3]))
    assert not any(board.picked)


def test_a_double_click_on_a_lot_goes_to_its_quantity(board):
    point = centre(board.gantt, bar_of(board.gantt, 3))
    QTest.mouseDClick(board.gantt.canvas.viewport(), LEFT, PLAIN, point)
    QTest.keyClicks(QApplication.focusWidget(), "120\r")
    assert running(board.document.plan, "Line 2", "W2") == [("Lime", 120)]
    assert board.gantt.canvas.hasFocus()
