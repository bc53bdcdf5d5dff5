"""A board whose plan is edited on a Gantt chart, with plots beneath and an inspector beside it."""

from collections.abc import Sequence
from typing import Any, Protocol

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QSplitter, QVBoxLayout, QWidget

from solver.plant import Plant
from solver.result import Evaluation
from ui.board.base import Board
from ui.board.stack import ChartStack
from ui.dialogs.notice import Choice
from ui.gantt.widget import Gantt
from ui.project.document import Document
from ui.widgets.banner import Banner

INSPECTOR_WIDTH = 250


class View(Protocol):
    """The judged plan that is on show."""

    @property
    def plant(self) -> Plant: ...

    @property
    def judged(self) -> Evaluation[Any]: ...


class GanttBoard(Board):
    view: View

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.gantt = Gantt()
        self.banner = Banner()  # What it says stands until the plant or the plan changes.
        self.setFocusProxy(self.gantt)
        self.gantt.drag_ended.connect(self.follow_document)

    @property
    def editing(self) -> bool:
        """An edit of the plan on show is under way."""
        return self.gantt.editing

    def show_result(self) -> None:
        """Make `view` that of `document.result`, and show it in every part."""
        raise NotImplementedError

    def lay_out(
        self, plots: Sequence[QWidget], inspector: QWidget, notes: Sequence[Banner] = ()
    ) -> None:
        sides = QSplitter(childrenCollapsible=False)
        sides.addWidget(ChartStack(self.gantt, plots))
        sides.addWidget(inspector)
        sides.setStretchFactor(0, 1)
        sides.setSizes([10_000, INSPECTOR_WIDTH])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for banner in (self.banner, *notes):
            column.addWidget(banner)
        column.addWidget(sides, 1)

    def follow_document(self) -> None:
        """A plan that arrives in mid-edit waits: the planner is editing the one that they see."""
        result, view = self.document.result, self.view
        if self.editing or (result is not None and result.evaluation is view.judged):
            return
        if not self.banner.isHidden() and (
            result is None or result.plant is not view.plant or result.plan != view.judged.plan
        ):
            self.banner.hide()
        self.show_result()

    def offer_repair(self, text: str) -> None:
        self.banner.tell(text, [Choice(self.tr("Repair"), self.repair_requested.emit)])

    def say_nowhere_further(self) -> None:
        self.status.emit(self.tr("There is nowhere further to move it."))

    def zoom_to_selection(self) -> None:
        if bars := self.gantt.selected:
            start, end = min(bar.start for bar in bars), max(bar.end for bar in bars)
            self.gantt.zoom_to(start, end, bars[0].row)

    def pop_up(self, actions: Sequence[QAction], where: QPoint) -> None:
        """A context menu of those that are enabled."""
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions([action for action in actions if action.isEnabled()])
        menu.popup(where)

    def separator(self) -> QAction:
        action = QAction(self)
        action.setSeparator(True)
        return action
