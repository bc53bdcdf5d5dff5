from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from solver.lots import edits
from solver.lots.plan import Lot, Purchase
from tests.bottling import DATED, PLAN, PLANT, loads, running
from tests.ui.gestures import LEFT, PLAIN, bar_of, click, enter


def plotted(plot, name):
    return next(np.asarray(series.y).tolist() for series in plot.series if series.name == name)


def test_selecting_a_lot_highlights_its_item_everywhere(board):
    assert plotted(board.stock, "Cola") == [0, 40, 0, 0]
    click(board.gantt, bar_of(board.gantt, 3))
    assert board.gantt.canvas.highlighted_items == {"Lime"}
    assert {series.item for series in board.stock.series} == {"Lime"}
    assert plotted(board.stock, "Safety level") == [5, 5]
    assert (board.load.caption, board.inspector.item.currentText()) == ("Line 2", "Lime")


def test_a_typed_quantity_is_one_step_and_the_plots_follow(board):
    click(board.gantt, bar_of(board.gantt, 3))
    enter(board.inspector.quantity, "70")
    assert running(board.document.plan, "Line 2", "W2") == [("Lime", 70)]
    assert board.document.undo_stack.count() == 1
    assert plotted(board.stock, "Finished") == [0, 0, 70, -30]
    assert min(plotted(board.stock, "Backlog")) == -30
    assert plotted(board.load, "Production")[::2] == [0, 70, 0]
    assert [label.text for label in board.load.labels] == ["0%", "40%", "0%"]


def test_a_quantity_left_half_typed_goes_to_the_lot_it_was_typed_for(board):
    click(board.gantt, bar_of(board.gantt, 3))
    board.edit_quantity()
    QTest.keyClicks(board.inspector.quantity, "70")
    click(board.gantt, bar_of(board.gantt, 0))
    assert [lot.quantity for lot in board.document.plan.lots] == [100, 50, 50, 70, 60]


def test_looking_at_a_fractional_quantity_does_not_round_it(open_board):
    plant = replace(PLANT, settings=replace(PLANT.settings, whole_units=False))
    board = open_board(plant, edits.resize(plant, PLAN, 3, 100.12345).plan)
    click(board.gantt, bar_of(board.gantt, 3))
    board.edit_quantity()
    QTest.keyClick(board.inspector.quantity, Qt.Key.Key_Return)
    assert board.document.undo_stack.count() == 0


def test_the_inspector_says_what_a_lot_covers_and_moves_and_pins_it(board):
    inspector = board.inspector
    click(board.gantt, bar_of(board.gantt, 0))
    assert (inspector.covers.names.text(), inspector.covers.values.text()) == ("W1\nW2", "60\n40")
    QTest.keyClick(inspector.machine, Qt.Key.Key_Down)
    QTest.keyClick(inspector.period, Qt.Key.Key_Down)
    QTest.mouseClick(inspector.pinned, LEFT, PLAIN, QPoint(6, inspector.pinned.height() // 2))
    assert Lot("Line 2", "W2", "Cola", 100, pinned=True) in board.document.plan.lots
    assert inspector.covers.values.text() == "60, late\n40"


def test_a_test_load_is_typed_and_then_released(board):
    click(board.gantt, bar_of(board.gantt, 0, "test"))
    enter(board.inspector.quantity, "15")
    assert loads(board.document.plan) == [("W1", 15), ("W2", 40), ("W3", 5)]
    assert plotted(board.stock, "Untested") == [0, 45, 5, 0]
    QTest.keyClick(board.inspector.pinned, Qt.Key.Key_Space)
    assert board.document.plan == PLAN


def test_stock_is_bought_in_only_for_an_item_with_a_price(board):
    inspector = board.inspector
    QTest.keyClick(inspector.item, Qt.Key.Key_Down)
    enter(inspector.bought, "12")
    assert board.document.plan.bought == (Purchase("Cola", 12),)
    assert plotted(board.stock, "Finished") == [12, 52, 12, 12]
    QTest.keyClick(inspector.item, Qt.Key.Key_Down)
    assert not inspector.bought.isVisible()


def test_a_click_on_a_stock_line_or_a_row_shows_that_item_or_machine(board):
    QTest.mouseClick(board.stock.viewport(), LEFT, PLAIN, board.stock.point_at(400, 98).toPoint())
    assert board.items == ["Lime"]
    assert "Finished stock: 100" in board.stock.describe(400, 98)
    QTest.mouseClick(board.gantt.canvas.viewport(), LEFT, PLAIN, board.gantt.point_at(3, 500))
    assert (board.items, board.load.caption) == ([], "Line 3")
    assert "Production: 60 min" in board.load.describe(100, 0)


def test_going_to_an_overload_selects_and_reveals_its_lots(open_board):
    board = open_board(plan=edits.resize(PLANT, PLAN, 0, 140).plan)
    board.gantt.time.show(500, 700)
    board.go_to(board.document.result.findings[0])
    assert board.picked.lots == [0, 1]
    assert board.gantt.time.start <= 25 < board.gantt.time.end


def test_going_to_a_shortage_shows_its_item(open_board):
    board = open_board(plan=edits.delete(PLANT, PLAN, [2]).plan)
    board.go_to(board.document.result.findings[0])
    assert (board.items, board.stock.caption) == (["Cola"], "Cola")


def test_a_lot_that_has_no_row_any_more_can_be_deleted_from_its_problem(open_board):
    board = open_board(plan=replace(PLAN, lots=(*PLAN.lots, Lot("Gone", "W1", "Cola", 5))))
    board.go_to(board.document.result.findings[0])
    QTest.mouseClick(board.banner.buttons[0], LEFT)
    assert board.document.plan == PLAN


def test_every_bar_has_a_tooltip_even_for_an_absurd_quantity(open_board):
    board = open_board(DATED, edits.resize(DATED, PLAN, 3, 1e12).plan)
    tips = {
        bar.style: board.advisor.tooltip(bar) for bar in board.gantt.chart.bars if bar.entry == 0
    }
    assert "08:25" in tips["run"]
    assert tips["wait"].startswith("The line waits for its tank of Brown\nTakes: 15 min")
    assert tips["tank"].startswith("Tank: 200 of Brown for Cola")
    assert tips["test"].startswith("Test load: 40 Tonic")
    assert "long after the last period" in board.advisor.tooltip(bar_of(board.gantt, 3))


def test_on_a_low_screen_the_plots_fold_away_and_come_back(board, qtbot):
    board.resize(900, 300)
    qtbot.waitUntil(lambda: board.load.parent().sizes()[2] == 0)
    assert board.gantt.height() > board.stock.height() > 0
    board.resize(900, 600)
    qtbot.waitUntil(lambda: all(board.load.parent().sizes()))
