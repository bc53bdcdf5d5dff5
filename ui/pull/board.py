"""The Plan tab for pull: the policy, what comes of it beside it, and a simulated stretch below."""

from typing import cast

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QTabWidget, QVBoxLayout, QWidget

from solver.messages import Finding
from solver.pull.evaluation import PullEvaluation
from ui.board.base import Board
from ui.board.stack import ChartStack
from ui.project.document import Document
from ui.pull.commands import PullCommands
from ui.pull.controls import Controls
from ui.pull.curve import PitchCurve
from ui.pull.editor import PullEditor
from ui.pull.make_next import MakeNext
from ui.pull.policy_table import PolicyTable
from ui.pull.stretch import StretchPanel
from ui.pull.time_split import TimeSplit

STRETCH_SHARE = 2150
SIDE_NEEDS = 335  # Pixels.


class PullBoard(Board):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = PolicyTable()
        self.editor = PullEditor(self)
        self.commands = PullCommands(self)
        self.controls = Controls(self.edit_actions())
        self.time_split, self.curve = TimeSplit(), PitchCurve()
        self.make_next, self.stretch = MakeNext(), StretchPanel()
        self.side = QTabWidget(documentMode=True)
        self._lay_out()

        self.controls.pitch.valueChanged.connect(self.editor.set_pitch)
        self.controls.pin.toggled.connect(self.editor.pin_pitch)
        self.controls.rule_chosen.connect(self.editor.set_rule)
        self.table.policy.typed.connect(self.editor.set_cell)
        self.table.item_changed.connect(self._show_selection)
        self.stretch.item_clicked.connect(self.table.select)
        self.follow_document()

    @property
    def judged(self) -> PullEvaluation | None:
        """None without a policy, and while the one on show is being simulated."""
        result = None if self.document.evaluating else self.document.result
        return cast(PullEvaluation, result.evaluation) if result else None

    def edit_actions(self) -> list[QAction]:
        return self.commands.edits

    def view_actions(self) -> list[QAction]:
        return self.stretch.gantt.zoom_actions

    def go_to(self, finding: Finding) -> None:
        if finding.item is None:
            self.controls.pitch.setFocus()
        else:
            self.table.select(finding.item, "reorder_point")
            self.table.setFocus()

    def follow_document(self) -> None:
        """The planner's own numbers show at once, and service levels when they are simulated."""
        plant, plan, judged = self.document.plant, self.document.plan, self.judged
        if judged is not None:
            self.time_split.show_policy(judged)
            self.curve.show_policy(plant, judged)
        if plan is not None:
            evaluation = judged or PullEvaluation(plan=plan, objective=0.0, service={})
            self.controls.show_policy(plan)
            self.table.show_policy(plant, evaluation, pending=judged is None)
            self.make_next.show_policy(plant, plan)
            self.stretch.show_policy(plant, plan)
        self._show_selection()

    def show_make_next(self) -> None:
        self.side.setCurrentWidget(self.make_next)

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

    def _show_selection(self) -> None:
        self.commands.refresh()
        self.stretch.highlight(self.table.item)


def _stacked(top: QWidget, rest: QWidget) -> QWidget:
    widget = QWidget()
    column = QVBoxLayout(widget)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    column.addWidget(top)
    column.addWidget(rest, 1)
    return widget
