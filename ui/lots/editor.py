"""Carries out the planner's edits on the selection, each as one labelled undo step."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from solver.lots import edits
from solver.lots.edits import Edit, Place
from solver.messages import InputError
from ui.lots.view import LotsView, Picked
from ui.text import number, say

if TYPE_CHECKING:
    from ui.lots.board import LotsBoard


class LotsEditor(QObject):
    def __init__(self, board: "LotsBoard") -> None:
        super().__init__(board)
        self.board = board

    @property
    def view(self) -> LotsView:
        return self.board.view

    def move(self, places: Mapping[int, Place]) -> None:
        if not places:
            self.board.say_nowhere_further()
            return
        view, place = self.view, next(iter(places.values()))
        label = self.tr("Move {lots} to {machine}, {period}")
        if len({each[:2] for each in places.values()}) > 1:
            label = self.tr("Move {lots}")
        label = label.format(lots=self._name(Picked(list(places))), **place._asdict())
        self._apply(label, edits.move(view.plant, view.plan, places))

    def resize(self, entry: int, quantity: float) -> None:
        view = self.view
        label = self.tr("Change {item} to {units}")
        label = label.format(item=view.plan.lots[entry].item, units=number(quantity))
        self._apply(label, edits.resize(view.plant, view.plan, entry, quantity))

    def add(self, item: str, quantity: float, place: Place) -> None:
        label = self.tr("Add {item} on {machine}, {period}").format(item=item, **place._asdict())
        self._apply(label, edits.add(self.view.plant, self.view.plan, item, quantity, place))

    def split(self, first: float | None = None) -> None:
        view, picked = self.view, self.board.picked
        try:
            edit = edits.split(view.plant, view.plan, picked.lots[0], first)
        except InputError as error:
            self.board.status.emit(say(error.causes[0]))
        else:
            self._apply(self.tr("Split {lots}").format(lots=self._name(picked)), edit)

    def mergeable(self) -> list[int]:
        """The selected lots if they share an item; for one lot, it and its item's next."""
        view, lots = self.view, list(self.board.picked.lots)
        runs = view.runs
        if len(lots) == 1:
            alike = (runs.machine == runs.machine[lots[0]]) & (runs.item == runs.item[lots[0]])
            order = view.in_time_order((alike & runs.known).nonzero()[0].tolist())
            lots = order[order.index(lots[0]) :][:2]
        return lots if len(lots) > 1 and len(set(runs.item[lots])) == 1 else []

    def merge(self) -> None:
        view, lots = self.view, self.mergeable()
        label = self.tr("Merge {lots}").format(lots=self._name(Picked(lots[:1])))
        self._apply(label, edits.merge(view.plant, view.plan, lots))

    def delete(self) -> None:
        view, picked = self.view, self.board.picked
        label = self.tr("Delete {lots}").format(lots=self._name(picked))
        self._apply(label, edits.delete(view.plant, view.plan, *picked))

    def all_pinned(self) -> bool:
        plan, (lots, tests) = self.view.plan, self.board.picked
        pins = [plan.lots[n].pinned for n in lots] + [plan.tests[n].pinned for n in tests]
        return bool(pins) and all(pins)

    def toggle_pin(self) -> None:
        view, picked, pinned = self.view, self.board.picked, not self.all_pinned()
        label = self.tr("Pin {lots}") if pinned else self.tr("Unpin {lots}")
        plan = edits.pin(view.plant, view.plan, *picked, pinned).plan
        self.board.apply(label.format(lots=self._name(picked)), plan)

    def unpin_all(self) -> None:
        view, plan = self.view, self.view.plan
        everything = range(len(plan.lots)), range(len(plan.tests))
        self.board.apply(self.tr("Unpin all"), edits.pin(view.plant, plan, *everything, False).plan)

    def freeze(self, through: str | None) -> None:
        label = self.tr("Unfreeze") if through is None else self.tr("Freeze through {period}")
        self.board.apply(label.format(period=through), edits.freeze(self.view.plan, through))

    def set_test_load(self, item: str, period: str, quantity: float) -> None:
        plan = edits.set_test_load(self.view.plant, self.view.plan, item, period, quantity)
        label = self.tr("Test {units} {item} after {period}")
        tests = [n for n, t in enumerate(plan.tests) if (t.item, t.period) == (item, period)]
        label = label.format(units=number(quantity), item=item, period=period)
        self.board.apply(label, plan, Picked(tests=tests))

    def buy_in(self, item: str, quantity: float) -> None:
        label = self.tr("Buy in {units} {item}").format(units=number(quantity), item=item)
        self.board.apply(label, edits.buy_in(self.view.plant, self.view.plan, item, quantity))

    def _apply(self, label: str, edit: Edit) -> None:
        self.board.apply(label, edit.plan, Picked(edit.entries))

    def _name(self, picked: Picked) -> str:
        plan, (lots, tests) = self.view.plan, picked
        if len(lots) == 1 and not tests:
            return plan.lots[lots[0]].item
        if len(tests) == 1 and not lots:
            return self.tr("the test load of {item}").format(item=plan.tests[tests[0]].item)
        if not lots:
            return self.tr("{count} test loads").format(count=number(len(tests)))
        text = self.tr("{count} lots and test loads") if tests else self.tr("{count} lots")
        return text.format(count=number(len(lots) + len(tests)))
