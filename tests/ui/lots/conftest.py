import pytest

from tests.bottling import PLAN, PLANT
from ui.lots.board import LotsBoard
from ui.project.document import Document


@pytest.fixture
def open_board(qtbot):
    def show(plant=PLANT, plan=PLAN):
        board = LotsBoard(Document.of(plant, plan))
        qtbot.addWidget(board)
        board.resize(1300, 620)
        with qtbot.waitActive(board, timeout=30_000):
            board.show()
            board.activateWindow()
        board.gantt.setFocus()
        return board

    return show


@pytest.fixture
def board(open_board):
    return open_board()
