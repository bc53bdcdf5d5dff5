"""Carries out the planner's edits of the policy, each as one labelled undo step."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from solver.pull import edits
from ui.pull.policy_model import PINS
from ui.text import show

if TYPE_CHECKING:
    from ui.pull.board import PullBoard


class PullEditor(QObject):
    def __init__(self, board: "PullBoard") -> None:
        super().__init__(board)
        self.board, self.document = board, board.document

    def set_pitch(self, pitch: float) -> None:
        label = self.tr("Set the pitch to {pitch}").format(pitch=show(pitch, "minutes"))
        document = self.document
        document.edit_plan(label, edits.set_pitch(document.plant, document.plan, pitch))

    def pin_pitch(self, pinned: bool) -> None:
        label = self.tr("Pin the pitch") if pinned else self.tr("Unpin the pitch")
        self.document.edit_plan(label, replace(self.document.plan, pitch_pinned=pinned))

    def set_rule(self, rule: str) -> None:
        plan = replace(self.document.plan, rule=rule)
        self.document.edit_plan(self.tr("Change the rule"), plan)

    def set_cell(self, item: str, column: str, value: float) -> None:
        document, plan = self.document, self.document.plan
        label = {
            "priority": self.tr("Set the priority of {item} to {value}"),
            "lot_size": self.tr("Set the lot size of {item} to {value}"),
            "reorder_point": self.tr("Set the reorder point of {item} to {value}"),
            "stock": self.tr("Set today's stock of {item} to {value}"),
        }[column].format(item=item, value=show(value))
        if column == "stock":
            self.board.show_make_next()
            if (plant := edits.set_stock(document.plant, {item: value})) != document.plant:
                document.edit_plant(label, plant)
        elif column == "priority":
            document.edit_plan(label, edits.set_priority(plan, item, int(value) - 1))
        elif column == "lot_size":
            document.edit_plan(label, edits.change_item(plan, item, lot_size=value))
        else:
            document.edit_plan(label, edits.change_item(plan, item, reorder_point=int(value)))

    def move(self, places: int) -> None:
        if (item := self.board.table.item) is not None:
            rank = [row.item for row in self.document.plan.items].index(item)
            self.set_cell(item, "priority", rank + 1 + places)
            self.board.table.scrollTo(self.board.table.currentIndex())

    def toggle_pin(self) -> None:
        """The selected lot sizes and reorder points; both, for an item selected elsewhere."""
        selected = self.board.table.selected_cells()
        cells = {cell for cell in selected if cell[1] in PINS}
        cells = cells or {(item, column) for item, _ in selected for column in PINS}
        plan, pin = self.document.plan, not cells <= self.board.table.policy.pinned
        for item, column in cells:
            plan = edits.change_item(plan, item, **{PINS[column]: pin})
        self.document.edit_plan(self.tr("Pin") if pin else self.tr("Unpin"), plan)

    def fit(self) -> None:
        if (judged := self.board.judged) is not None:
            plan = edits.fit_reorder_points(judged)
            if plan == self.document.plan:
                self.board.status.emit(self.tr("No reorder point needs to change."))
            self.document.edit_plan(self.tr("Fit the reorder points"), plan)
