"""What the window calls each kind of question, and its board, without loading the kind."""

from importlib import import_module
from typing import TYPE_CHECKING

from solver.messages import Message

if TYPE_CHECKING:
    from ui.board.base import Board
    from ui.project.document import Document

KIND_TITLES = {
    "lots": Message("Lot plan"),
    "flow": Message("Flow schedule"),
    "pull": Message("Kanban policy"),
}
# Spelled out, so that a search for a board's module finds it here.
BOARDS = {
    "lots": ("ui.lots.board", "LotsBoard"),
    "flow": ("ui.flow.board", "FlowBoard"),
    "pull": ("ui.pull.board", "PullBoard"),
}


def make_board(document: "Document") -> "Board":
    module, name = BOARDS[document.scenario.kind]
    return getattr(import_module(module), name)(document)
