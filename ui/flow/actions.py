"""The board's commands, for the menus and the keyboard."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QMenu

from solver.flow import edits
from solver.flow.timing import DeadlockError
from ui.flow.advisor import Drop
from ui.gantt.requests import Spot
from ui.text import say

if TYPE_CHECKING:
    from ui.flow.board import FlowBoard


class Actions(QObject):
    def __init__(self, board: "FlowBoard") -> None:
        super().__init__(board)
        self.board = board
        make = board.gantt.command
        self.whole_job = make(self.tr("Select the whole &job"), board.select_whole_job, "J")
        self.moves = [
            make(self.tr("Move &earlier"), partial(self._step_in_order, -1), "Ctrl+Left"),
            make(self.tr("Move &later"), partial(self._step_in_order, 1), "Ctrl+Right"),
            make(self.tr("Move to the machine &above"), partial(self._step_across, -1), "Ctrl+Up"),
            make(self.tr("Move to the machine &below"), partial(self._step_across, 1), "Ctrl+Down"),
        ]
        self.pin = make(self.tr("&Pin"), self._toggle_pin, "P")
        self.pin_earlier = make(self.tr("Pin all that start by &then"), self._pin_earlier, "F")
        self.unpin_all = make(self.tr("U&npin all"), self._unpin_all)
        self.close_gaps = make(self.tr("Close &gaps"), self._close_gaps, "G")
        self.critical = make(self.tr("Show the &critical path"), board.show_selection, "C")
        self.critical.setCheckable(True)
        self.edits = [
            *(self.whole_job, *self.moves),
            *(self.pin, self.pin_earlier, self.unpin_all, self.close_gaps),
        ]

    def all_pinned(self) -> bool:
        operations = [self.board.view.operations[entry] for entry in self.board.picked]
        return bool(operations) and all(operation.pinned for operation in operations)

    def refresh(self) -> None:
        view, picked = self.board.view, self.board.picked
        for action in self.moves:
            action.setEnabled(len({view.visits[entry].job for entry in picked}) == 1)
        for action in (self.whole_job, self.pin, self.pin_earlier):
            action.setEnabled(bool(picked))
        self.pin.setText(self.tr("Un&pin") if self.all_pinned() else self.tr("&Pin"))
        self.unpin_all.setEnabled(any(operation.pinned for operation in view.operations))
        self.close_gaps.setEnabled(bool(view.visits))

    def open_menu(self, _spot: Spot, where: QPoint) -> None:
        menu = QMenu(self.board)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions([action for action in self.edits if action.isEnabled()])
        menu.addSeparator()
        menu.addAction(self.critical)
        menu.popup(where)

    def move_to(self, machine: int) -> None:
        """At about the time it has now."""
        entry = self.board.picked[0]
        self.board.move_work(Drop(entry, machine, self.board.view.middle(entry), False))

    def _step_in_order(self, by: int) -> None:
        view, picked = self.board.view, self.board.picked
        machine = view.visits[picked[0]].machine
        queue = view.queue(machine)
        if 0 <= (place := queue.index(picked[0]) + by) < len(queue):
            moment = view.middle(queue[place]) + by * 1e-6
            self.board.move_work(Drop(picked[0], machine, moment, len(picked) > 1))

    def _step_across(self, by: int) -> None:
        view, entry = self.board.view, self.board.picked[0]
        machines = view.eligible(entry)
        if 0 <= (place := machines.index(view.visits[entry].machine) + by) < len(machines):
            self.move_to(machines[place])

    def _toggle_pin(self) -> None:
        unpin = self.all_pinned()
        plan = edits.set_pinned(self.board.view.plan, set(self.board.picked), not unpin)
        self.board.apply(self.tr("Unpin") if unpin else self.tr("Pin"), plan)

    def _pin_earlier(self) -> None:
        view = self.board.view
        moment = max(view.operations[entry].start for entry in self.board.picked)
        entries = {entry for entry in view.visits if view.operations[entry].start <= moment}
        label = self.tr("Pin all that start by {time}").format(time=view.when(moment))
        self.board.apply(label, edits.set_pinned(view.plan, entries, True))

    def _unpin_all(self) -> None:
        plan = self.board.view.plan
        self.board.apply(
            self.tr("Unpin all"), edits.set_pinned(plan, range(len(plan.operations)), False)
        )

    def _close_gaps(self) -> None:
        view = self.board.view
        try:
            self.board.apply(self.tr("Close gaps"), edits.close_gaps(view.plant, view.plan))
        except DeadlockError as error:
            self.board.banner.tell(say(error.causes[0]))
