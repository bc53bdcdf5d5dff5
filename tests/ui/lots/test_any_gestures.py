"""Random runs of real gestures on random plants."""

import random

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from solver.lots.cell_loads import follow_lots
from solver.lots.plan import Lot, LotPlan
from tests.plants import FEATURES, random_plant
from tests.ui.gestures import CONTROL, PLAIN, SHIFT, centre, click, drag, press

Key = Qt.Key
LETTERS = [Key.Key_S, Key.Key_M, Key.Key_P, Key.Key_F, Key.Key_Delete]
FORMS = [Key.Key_A, Key.Key_T, Key.Key_D, Key.Key_R]
ARROWS = [Key.Key_Left, Key.Key_Right, Key.Key_Up, Key.Key_Down]


def gesture(board, rng):
    gantt = board.gantt
    anywhere = QPoint(rng.randrange(gantt.canvas.width()), rng.randrange(gantt.canvas.height()))
    bar = rng.choice(gantt.chart.bars) if gantt.chart.bars else None
    choice = rng.randrange(7 if bar else 3)
    if choice == 0:
        press(gantt, rng.choice(FORMS))
        if form := QApplication.activeModalWidget():
            QTest.keyClicks(getattr(form, "quantity", None) or form.minutes, "2\r")
            form.close()
            board.activateWindow()
            QTest.qWaitForWindowActive(board)
    elif choice == 1:
        press(gantt, rng.choice(ARROWS), rng.choice([PLAIN, SHIFT, CONTROL, CONTROL | SHIFT]))
    elif choice == 2:
        press(gantt, rng.choice(LETTERS))
    elif choice == 3:
        click(gantt, bar, rng.choice([PLAIN, SHIFT, CONTROL]))
    elif choice == 4:
        drag(gantt, gantt.point_at(bar.row, bar.end), anywhere)
    elif choice == 5:
        drag(gantt, centre(gantt, bar), anywhere)
    elif findings := board.document.result.findings:
        board.go_to(rng.choice(findings))


@pytest.mark.parametrize("seed", range(2))
def test_the_board_keeps_up_with_any_gestures_and_undo_restores_the_plan(open_board, seed):
    rng = random.Random(seed)
    plant = random_plant(seed, 4, 3, 4, FEATURES if seed == 0 else None, whole_units=seed % 2 == 0)
    lots = (
        Lot(rate.machine, period.name, rate.item, rng.randint(0, 4))
        for period in plant.periods
        for rate in rng.sample(plant.rates, 4)
    )
    plan = follow_lots(plant, LotPlan(tuple(lots)))
    board = open_board(plant, plan)
    document = board.document
    for _ in range(50):
        gesture(board, rng)
        QApplication.processEvents()
        shown = sorted(
            (bar.entry, bar.amount) for bar in board.gantt.chart.bars if bar.style == "run"
        )
        assert shown == list(enumerate(lot.quantity for lot in document.plan.lots))
    assert document.undo_stack.count() > 3
    document.undo_stack.setIndex(0)
    assert (board.view.plant, board.view.plan) == (plant, plan)
