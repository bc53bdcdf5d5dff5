"""The board's commands, for the Edit menu, the context menu and the keyboard."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint

from ui.gantt.requests import Spot

if TYPE_CHECKING:
    from ui.flow.board import FlowBoard


class FlowCommands(QObject):
    def __init__(self, board: "FlowBoard") -> None:
        super().__init__(board)
        self.board = board
        editor, make = board.editor, board.gantt.command
        self.whole_job = make(self.tr("Select the whole &job"), board.select_whole_job, "J")
        self.moves = [
            make(self.tr("Move &earlier"), partial(editor.step_in_order, -1), "Ctrl+Left"),
            make(self.tr("Move &later"), partial(editor.step_in_order, 1), "Ctrl+Right"),
            make(self.tr("Move to the machine &above"), partial(editor.step_across, -1), "Ctrl+Up"),
            make(
                self.tr("Move to the machine &below"), partial(editor.step_across, 1), "Ctrl+Down"
            ),
        ]
        self.pin = make(self.tr("&Pin"), editor.toggle_pin, "P")
        self.pin_earlier = make(self.tr("Pin all that start by &then"), editor.pin_earlier, "F")
        self.unpin_all = make(self.tr("U&npin all"), editor.unpin_all)
        self.close_gaps = make(self.tr("Close &gaps"), editor.close_gaps, "G")
        self.critical = make(self.tr("Show the &critical path"), board.show_selection, "C")
        self.critical.setCheckable(True)
        self._separator = board.separator()
        self.edits = [
            *(self.whole_job, *self.moves),
            *(self.pin, self.pin_earlier, self.unpin_all, self.close_gaps),
        ]

    def refresh(self) -> None:
        view, picked, editor = self.board.view, self.board.picked, self.board.editor
        free = not editor.busy
        self.whole_job.setEnabled(bool(picked))
        for action in self.moves:
            action.setEnabled(free and view.job_of(picked) is not None)
        for action in (self.pin, self.pin_earlier):
            action.setEnabled(free and bool(picked))
        self.pin.setText(self.tr("Un&pin") if editor.all_pinned() else self.tr("&Pin"))
        self.unpin_all.setEnabled(free and any(each.pinned for each in view.operations))
        self.close_gaps.setEnabled(free and bool(view.visits))

    def open_menu(self, _spot: Spot, where: QPoint) -> None:
        self.board.pop_up([*self.edits, self._separator, self.critical], where)
