"""The Plan tab of a pull policy. It turns what the planner does into labelled edits."""

from dataclasses import replace
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QTabWidget, QVBoxLayout, QWidget

from solver.messages import Finding
from solver.pull import edits
from solver.pull.evaluation import PullEvaluation
from solver.pull.plan import PRIORITY
from ui.board.base import Board
from ui.plots.stack import ChartStack
from ui.project.document import Document
from ui.pull.controls import Controls
from ui.pull.curve import PitchCurve
from ui.pull.make_next import MakeNext
from ui.pull.policy_table import PINS, PolicyTable
from ui.pull.stretch_view import StretchView
from ui.pull.time_split import TimeSplit
from ui.text import show, tooltip

STRETCH_SHARE = 2150
SIDE_NEEDS = 335  # Pixels.


class PullBoard(Board):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = PolicyTable()
        command = self.table.add_command
        self.raise_action = command(self.tr("M&ove up"), "Ctrl+Up", lambda: self._move(-1))
        self.lower_action = command(self.tr("Move &down"), "Ctrl+Down", lambda: self._move(1))
        self.pin_action = command(self.tr("&Pin or unpin"), "P", self._pin)
        self.fit_action = command(self.tr("&Fit reorder points"), "F9", self._fit)
        self.fit_action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.addAction(self.fit_action)
        for action, tip in (
            (self.raise_action, self.tr("Give the selected item a higher priority (Ctrl+Up)")),
            (self.lower_action, self.tr("Give the selected item a lower priority (Ctrl+Down)")),
            (self.pin_action, self.tr("Optimise keeps a pinned lot size or reorder point (P)")),
            (self.fit_action, self.tr("Set each to the lowest that gives its service level (F9)")),
        ):
            action.setToolTip(tooltip(tip))
        self.controls = Controls(self.edit_actions())
        self.time_split, self.curve = TimeSplit(), PitchCurve()
        self.make_next, self.stretch = MakeNext(), StretchView()
        self.side = QTabWidget(documentMode=True)
        self._lay_out()

        self.controls.pitch.valueChanged.connect(self._set_pitch)
        self.controls.pin.toggled.connect(self._pin_pitch)
        self.controls.rule.currentIndexChanged.connect(self._set_rule)
        self.table.policy.typed.connect(self._set_cell)
        self.table.item_changed.connect(self._follow_selection)
        self.stretch.item_clicked.connect(self.table.select)
        document.changed.connect(self._refresh)
        self._refresh()

    def edit_actions(self) -> list[QAction]:
        return [self.raise_action, self.lower_action, self.pin_action, self.fit_action]

    def view_actions(self) -> list[QAction]:
        return self.stretch.gantt.zoom_actions

    def go_to(self, finding: Finding) -> None:
        if finding.item is None:
            self.controls.pitch.setFocus()
        else:
            self.table.select(finding.item, "reorder_point")
            self.table.setFocus()

    def _lay_out(self) -> None:
        self.side.addTab(_stacked(self.time_split, self.curve), self.tr("Time and stock"))
        self.side.addTab(self.make_next, self.tr("Make next"))
        top = QSplitter(childrenCollapsible=False)
        top.addWidget(_stacked(self.controls, self.table))
        top.addWidget(self.side)
        self.side.setMinimumWidth(SIDE_NEEDS)
        top.setSizes([7100, 2900])
        rows = ChartStack(top, [self.stretch], [STRETCH_SHARE])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(rows)
        self.setFocusProxy(self.table)

    def _judged(self) -> PullEvaluation | None:
        """None without a policy, and while the one on show is being simulated."""
        result = None if self.document.evaluating else self.document.result
        return cast(PullEvaluation, result.evaluation) if result else None

    def _refresh(self) -> None:
        """The planner's own numbers show at once, and service levels when they are simulated."""
        plant, plan, judged = self.document.plant, self.document.plan, self._judged()
        if judged is not None:
            self.time_split.set_evaluation(judged)
            self.curve.set_policy(plant, judged)
        if plan is not None:
            evaluation = judged or PullEvaluation(plan=plan, objective=0.0, service={})
            self.controls.show_policy(plan)
            self.table.show_policy(plant, evaluation, pending=judged is None)
            self.make_next.show_policy(plant, plan)
            self.stretch.show_policy(plant, plan)
        self._follow_selection()

    def _follow_selection(self) -> None:
        plan, item = self.document.plan, self.table.item
        names = [row.item for row in plan.items] if plan and plan.rule == PRIORITY else []
        self.raise_action.setEnabled(item in names[1:])
        self.lower_action.setEnabled(item in names[:-1])
        self.pin_action.setEnabled(item is not None)
        self.fit_action.setEnabled(self._judged() is not None)
        self.stretch.highlight(item)

    def _set_pitch(self, pitch: float) -> None:
        label = self.tr("Set the pitch to {pitch}").format(pitch=show(pitch, "minutes"))
        document = self.document
        document.edit_plan(label, edits.set_pitch(document.plant, document.plan, pitch))

    def _pin_pitch(self, pinned: bool) -> None:
        label = self.tr("Pin the pitch") if pinned else self.tr("Unpin the pitch")
        self.document.edit_plan(label, replace(self.document.plan, pitch_pinned=pinned))

    def _set_rule(self) -> None:
        plan = replace(self.document.plan, rule=self.controls.rule.currentData())
        self.document.edit_plan(self.tr("Change the rule"), plan)

    def _set_cell(self, item: str, column: str, value: float) -> None:
        document, plan = self.document, self.document.plan
        label = {
            "priority": self.tr("Set the priority of {item} to {value}"),
            "lot_size": self.tr("Set the lot size of {item} to {value}"),
            "reorder_point": self.tr("Set the reorder point of {item} to {value}"),
            "stock": self.tr("Set today's stock of {item} to {value}"),
        }[column].format(item=item, value=show(value))
        if column == "stock":
            self.side.setCurrentWidget(self.make_next)
            if (plant := edits.set_stock(document.plant, {item: value})) != document.plant:
                document.edit_plant(label, plant)
        elif column == "priority":
            document.edit_plan(label, edits.set_priority(plan, item, int(value) - 1))
        elif column == "lot_size":
            document.edit_plan(label, edits.change_item(plan, item, lot_size=value))
        else:
            document.edit_plan(label, edits.change_item(plan, item, reorder_point=int(value)))

    def _move(self, places: int) -> None:
        if (item := self.table.item) is not None:
            rank = [row.item for row in self.document.plan.items].index(item)
            self._set_cell(item, "priority", rank + 1 + places)
            self.table.scrollTo(self.table.currentIndex())

    def _pin(self) -> None:
        """The selected lot sizes and reorder points; both, for an item selected elsewhere."""
        selected = self.table.selected_cells()
        cells = {cell for cell in selected if cell[1] in PINS}
        cells = cells or {(item, column) for item, _ in selected for column in PINS}
        plan, pin = self.document.plan, not cells <= self.table.policy.pinned
        for item, column in cells:
            plan = edits.change_item(plan, item, **{PINS[column]: pin})
        self.document.edit_plan(self.tr("Pin") if pin else self.tr("Unpin"), plan)

    def _fit(self) -> None:
        if (judged := self._judged()) is not None:
            plan = edits.fit_reorder_points(judged)
            if plan == self.document.plan:
                self.status.emit(self.tr("No reorder point needs to change."))
            self.document.edit_plan(self.tr("Fit the reorder points"), plan)


def _stacked(top: QWidget, rest: QWidget) -> QWidget:
    widget = QWidget()
    column = QVBoxLayout(widget)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    column.addWidget(top)
    column.addWidget(rest, 1)
    return widget
