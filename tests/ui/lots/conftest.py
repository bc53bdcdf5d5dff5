import pytest

from tests.bottling import PLAN, PLANT
from tests.ui.boards import show_board
from ui.lots.board import LotsBoard
from ui.project.document import Document


@pytest.fixture
def open_board(qtbot):
    def show(plant=PLANT, plan=PLAN):
        return show_board(qtbot, LotsBoard(Document.of(plant, plan)))

    return show


@pytest.fixture
def board(open_board):
    return open_board()
