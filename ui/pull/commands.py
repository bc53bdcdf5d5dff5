"""The board's commands, for the Edit menu, the strip above the table and the keyboard."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt

from solver.pull.plan import PRIORITY
from ui.text import tooltip

if TYPE_CHECKING:
    from ui.pull.board import PullBoard


class PullCommands(QObject):
    def __init__(self, board: "PullBoard") -> None:
        super().__init__(board)
        self.board = board
        editor, make = board.editor, board.table.add_command
        self.move_up = make(self.tr("M&ove up"), "Ctrl+Up", partial(editor.move, -1))
        self.move_down = make(self.tr("Move &down"), "Ctrl+Down", partial(editor.move, 1))
        self.pin = make(self.tr("&Pin or unpin"), "P", editor.toggle_pin)
        self.fit = make(self.tr("&Fit reorder points"), "F9", editor.fit)
        self.fit.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        board.addAction(self.fit)
        for action, tip in (
            (self.move_up, self.tr("Give the selected item a higher priority (Ctrl+Up)")),
            (self.move_down, self.tr("Give the selected item a lower priority (Ctrl+Down)")),
            (self.pin, self.tr("Optimise keeps a pinned lot size or reorder point (P)")),
            (self.fit, self.tr("Set each to the lowest that gives its service level (F9)")),
        ):
            action.setToolTip(tooltip(tip))
        self.edits = [self.move_up, self.move_down, self.pin, self.fit]

    def refresh(self) -> None:
        plan, item = self.board.document.plan, self.board.table.item
        names = [row.item for row in plan.items] if plan and plan.rule == PRIORITY else []
        self.move_up.setEnabled(item in names[1:])
        self.move_down.setEnabled(item in names[:-1])
        self.pin.setEnabled(item is not None)
        self.fit.setEnabled(self.board.judged is not None)
