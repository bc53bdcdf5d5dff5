"""Two scenarios to choose, all scenarios' figures, and what differs in the plans and the data."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSplitter,
    QStackedLayout,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from solver.messages import Message
from solver.plant import Plant
from solver.report import Table
from solver.result import Result
from storage.editing.plant_changes import plant_changes
from storage.scenarios import Scenario
from ui.compare.figures import FiguresModel
from ui.project.document import Document
from ui.project.judge import is_large
from ui.tables.report_table import ReportTable
from ui.tasks import Tasks
from ui.text import menu_text, number, say


class CompareTab(QWidget):
    copy_requested = Signal()  # The planner asks for a second scenario.

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self._stale = True
        self._current_id: int | None = None
        self._compared_plants: tuple[Plant, Plant] | None = None
        self._tasks = Tasks(self)
        self.before, self.after = QComboBox(), QComboBox()
        self._figures = FiguresModel()
        self.figures = ReportTable(model=self._figures)
        self.figures.setSortingEnabled(False)
        self.entries, self.changes = ReportTable(), ReportTable()
        self.details = QTabWidget()
        self.details.addTab(self.entries, "")
        self.details.addTab(self.changes, "")
        self.copy_button = QPushButton(self.tr("Copy this scenario…"))
        self.copy_button.clicked.connect(self.copy_requested)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._invitation())
        self._pages.addWidget(self._comparison())
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self._refresh()

    def _invitation(self) -> QWidget:
        page = QWidget()
        title = QLabel(self.tr("There is only one scenario so far"))
        font = title.font()
        font.setPointSizeF(font.pointSizeF() * 1.4)
        title.setFont(font)
        advice = QLabel(
            self.tr(
                "Copy it, then change the copy's data or plan: an extra shift, a rush order.\n"
                "Their figures, and what differs between them, will stand here side by side."
            )
        )
        advice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = QVBoxLayout(page)
        layout.setSpacing(12)
        layout.addStretch()
        for widget in (title, advice, self.copy_button):
            layout.addWidget(widget, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch()
        return page

    def _comparison(self) -> QWidget:
        page = QWidget()
        choices = QHBoxLayout()
        for text, box in ((self.tr("&Before"), self.before), (self.tr("&After"), self.after)):
            label = QLabel(text)
            label.setBuddy(box)
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.setMinimumContentsLength(20)
            box.activated.connect(self._compare)
            choices.addWidget(label)
            choices.addWidget(box)
            choices.addSpacing(12)
        self.swap_button = QPushButton(self.tr("Swap"))
        self.swap_button.clicked.connect(self._swap)
        choices.addWidget(self.swap_button)
        choices.addStretch()
        splitter = QSplitter()
        splitter.setChildrenCollapsible(False)
        splitter.addWidget(self.figures)
        splitter.addWidget(self.details)
        splitter.setSizes([1000, 1000])
        layout = QVBoxLayout(page)
        layout.addLayout(choices)
        layout.addWidget(splitter, 1)
        return page

    def _refresh(self) -> None:
        self._stale = not self.isVisible()
        if self._stale:
            return
        several = len(self.document.scenarios) > 1
        self._pages.setCurrentIndex(int(several))
        if several:
            self._list_scenarios()
            self._compare()

    def _list_scenarios(self) -> None:
        """The choice stays until the planner turns to a scenario that is not part of it."""
        ids = [scenario.id for scenario in self.document.scenarios]
        before, after = self.before.currentData(), self.after.currentData()
        current = self.document.scenario.id
        if after not in ids or (current != self._current_id and current != before):
            after = ids[-1] if current == ids[0] and after not in ids else current
        if before not in ids or (before == after and current != self._current_id):
            before = next(each for each in ids if each != after)
        self._current_id = current
        for box, chosen in ((self.before, before), (self.after, after)):
            box.clear()
            for scenario in self.document.scenarios:
                box.addItem(scenario.name, scenario.id)
            box.setCurrentIndex(ids.index(chosen))

    def _swap(self) -> None:
        before, after = self.before.currentIndex(), self.after.currentIndex()
        self.before.setCurrentIndex(after)
        self.after.setCurrentIndex(before)
        self._compare()

    def _compare(self) -> None:
        # Each answers the question on show, whichever it was left on.
        kind = self.document.kind.name
        scenarios = [replace(each, kind=kind) for each in self.document.scenarios]
        before, after = self.before.currentIndex(), self.after.currentIndex()
        names = [scenario.name for scenario in scenarios]
        results = [self._result(scenario) for scenario in scenarios]
        self.figures.set_table(self._figures.compare(names, results, before, after))
        self._compare_plans(scenarios[before], scenarios[after])
        self._compare_plants(scenarios[before].plant, scenarios[after].plant)

    def _result(self, scenario: Scenario) -> Result | Message:
        if scenario.plan is None:
            return Message("No plan yet")
        return self.document.result_of(scenario) or Message("Working…")

    def _compare_plans(self, before: Scenario, after: Scenario) -> None:
        unplanned = [each.name for each in (before, after) if each.plan is None]
        if unplanned:
            text = self.tr("{scenario} has no plan yet. Switch to it and press Optimise.")
            self._show_none(self.entries, self.tr("Plans"), text.format(scenario=unplanned[0]))
        else:
            self.entries.empty_text = self.tr("The two plans are the same.")
            plants = before.plant, after.plant
            table = self.document.kind.differences(before.plan, after.plan, plants)
            self._show(self.entries, table)

    def _compare_plants(self, before: Plant, after: Plant) -> None:
        last = self._compared_plants
        if last is not None and last[0] is before and last[1] is after:
            return
        self._compared_plants = pair = before, after

        def show(changes: Table) -> None:
            if self._compared_plants is pair:
                self.changes.empty_text = self.tr("The two scenarios have the same data.")
                self._show(self.changes, changes)

        if is_large(before) or is_large(after):
            self._show_none(self.changes, self.tr("Data"), self.tr("Comparing the data…"))
            self._tasks.run(partial(plant_changes, before, after), show)
        else:
            show(plant_changes(before, after))

    def _show_none(self, view: ReportTable, title: str, why: str) -> None:
        view.empty_text = why
        view.set_table(Table("", (), ()))
        self.details.setTabText(self.details.indexOf(view), title)

    def _show(self, view: ReportTable, table: Table) -> None:
        view.set_table(table)
        title = f"{say(table.title)} ({number(len(table.rows))})"
        self.details.setTabText(self.details.indexOf(view), menu_text(title))
