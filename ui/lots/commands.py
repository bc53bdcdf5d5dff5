"""The board's commands, for the Edit menu, the context menu and the keyboard."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint
from PySide6.QtWidgets import QMenu

from solver.calendar import clock_time
from solver.lots.edits import Place, place_of
from ui.gantt.requests import Spot
from ui.lots import moves
from ui.lots.forms import DowntimeForm, LoadForm, LostMinutesForm, LotForm, OrderForm
from ui.lots.view import LotsView
from ui.text import menu_text

if TYPE_CHECKING:
    from ui.lots.board import LotsBoard

Step = Callable[[LotsView, Sequence[int], int], dict[int, Place]]


class LotsCommands(QObject):
    """Commands that need a place take it from `board.spot`: the last click, or the selection."""

    def __init__(self, board: "LotsBoard") -> None:
        super().__init__(board)
        self.board = board
        editor, make = board.editor, board.gantt.command
        self.add = make(self.tr("&Add lot…"), self._add_lot, "A", "Ins")
        self.quantity = make(self.tr("Change &quantity"), board.edit_quantity, "F2")
        self.split = make(self.tr("&Split in half"), editor.split, "S")
        self.split_here = make(self.tr("Split &here"), self._split_here)
        self.merge = make(self.tr("&Merge"), editor.merge, "M")
        self.delete = make(self.tr("&Delete"), editor.delete, "Del")
        self.pin = make(self.tr("&Pin"), editor.toggle_pin, "P")
        self.unpin_all = make(self.tr("U&npin all"), editor.unpin_all)
        self.freeze = make("", self._freeze, "F")
        self.unfreeze = make(self.tr("Unfree&ze"), partial(editor.freeze, None), "Shift+F")
        self.test_load = make(self.tr("Set &test load…"), self._set_test_load, "T")
        self.downtime = make(self.tr("Add do&wntime…"), self._add_downtime, "D")
        self.order = make(self.tr("Add rush &order…"), self._add_order, "R")
        self._move_menu = QMenu(self.tr("Mo&ve"), board.gantt)
        for text, step, by, key in (
            (self.tr("&Earlier"), moves.stepped_in_order, -1, "Ctrl+Left"),
            (self.tr("&Later"), moves.stepped_in_order, 1, "Ctrl+Right"),
            (self.tr("To the period &before"), moves.stepped_in_time, -1, "Ctrl+Shift+Left"),
            (self.tr("To the &next period"), moves.stepped_in_time, 1, "Ctrl+Shift+Right"),
            (self.tr("To the machine &above"), moves.stepped_across, -1, "Ctrl+Up"),
            (self.tr("To the machine belo&w"), moves.stepped_across, 1, "Ctrl+Down"),
        ):
            self._move_menu.addAction(make(text, partial(self._step, step, by), key))
        self.move = self._move_menu.menuAction()
        self.edits = [
            *(self.quantity, self.split, self.merge, self.move, self.delete, board.separator()),
            *(self.pin, self.unpin_all, self.freeze, self.unfreeze, board.separator()),
            *(self.add, self.test_load, self.downtime, self.order),
        ]

    def refresh(self) -> None:
        view, editor, (lots, tests) = self.board.view, self.board.editor, self.board.picked
        plan, single = view.plan, len(lots) + len(tests) == 1
        self.quantity.setEnabled(single)
        self.split.setEnabled(single and bool(lots))
        self.merge.setEnabled(bool(editor.mergeable()))
        self.merge.setText(self.tr("&Merge with its next lot") if single else self.tr("&Merge"))
        for action in (self.move, *self._move_menu.actions()):
            action.setEnabled(bool(lots))
        for action in (self.delete, self.pin):
            action.setEnabled(bool(lots or tests))
        self.pin.setText(self.tr("Un&pin") if editor.all_pinned() else self.tr("&Pin"))
        self.unpin_all.setEnabled(bool(self.board.gantt.canvas.arrays.pinned.any()))
        period = menu_text(self._period())
        self.freeze.setText(self.tr("&Freeze through {period}").format(period=period))
        self.unfreeze.setEnabled(plan.frozen_through is not None)
        self.test_load.setVisible(bool(view.rows.of_cell))
        for action in (self.add, self.downtime):
            action.setEnabled(bool(view.problem.machines))
        self.order.setEnabled(bool(view.problem.items))

    def open_menu(self, spot: Spot, where: QPoint) -> None:
        actions = list(self.edits)
        if self.split.isEnabled() and spot.bar is not None and spot.bar.style == "run":
            actions.insert(actions.index(self.split), self.split_here)
        self.board.pop_up(actions, where)

    def _period(self) -> str:
        view, lots = self.board.view, self.board.picked.lots
        at = view.runs.period[lots[-1]] if lots else view.period_at(self.board.spot.position)
        return view.problem.periods[at]

    def _place(self) -> Place:
        """After the selected lot, or else at the last click."""
        view, spot, lots = self.board.view, self.board.spot, self.board.picked.lots
        if lots:
            place = place_of(view.plan, lots[-1])
            return place._replace(after=(place.after or 0) + 1)
        return view.place_at(view.rows.machine_at.get(spot.row, 0), spot.position)

    def _step(self, step: Step, by: int) -> None:
        self.board.editor.move(step(self.board.view, self.board.picked.lots, by))

    def _split_here(self) -> None:
        board = self.board
        if board.picked.lots:
            units = board.view.units_by(board.picked.lots[0], board.spot.position)
            board.editor.split(round(units) if units >= 10 else round(units, 2))

    def _freeze(self) -> None:
        self.board.editor.freeze(self._period())

    def _add_lot(self) -> None:
        board = self.board
        form = LotForm(board, board.view, self._place(), next(iter(board.items), None))
        form.ask(lambda: board.editor.add(*form.answer()))

    def _set_test_load(self) -> None:
        board, view = self.board, self.board.view
        item, period = view.cell_at(board.spot.row), self._period()
        if item is not None:
            period = view.problem.periods[view.tested_period_at(board.spot.position)]
        form = LoadForm(board, view, item or next(iter(board.items), None), period)
        form.ask(lambda: board.editor.set_test_load(*form.answer()))

    def _add_order(self) -> None:
        board = self.board
        form = OrderForm(board, board.view, next(iter(board.items), None), self._period())

        def add() -> None:
            label = self.tr("Add a rush order for {item}").format(item=form.item.currentText())
            board.upset(label, form.apply_to(board.view.plant), {form.item.currentText()})

        form.ask(add)

    def _add_downtime(self) -> None:
        board, view, place = self.board, self.board.view, self._place()
        form: DowntimeForm | LostMinutesForm
        if view.times.origin is None:
            form = LostMinutesForm(board, view, place)
        else:
            start = clock_time(view.times.origin, board.spot.position).replace(second=0)
            start -= timedelta(minutes=start.minute % 15)
            form = DowntimeForm(board, view, place.machine, start)

        def add() -> None:
            label = self.tr("Add downtime on {machine}").format(machine=form.machine.currentText())
            board.upset(label, form.apply_to(board.view.plant))

        form.ask(add)
