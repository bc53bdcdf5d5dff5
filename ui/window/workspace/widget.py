"""An open project: the key figures, the Plan, Data and Compare tabs, and the panels beneath."""

from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from solver.kind import kind_named
from solver.messages import Finding
from solver.result import Options, Result
from ui.board.base import Board
from ui.compare.tab import CompareTab
from ui.data.tab import DataTab
from ui.dialogs.notice import Choice
from ui.preferences import Preferences
from ui.project.document import Document
from ui.project.optimiser import Optimiser, Run
from ui.text import say, show
from ui.widgets.banner import Banner
from ui.widgets.icons import icon
from ui.widgets.style import dress
from ui.window.kinds import make_board
from ui.window.workspace.figures import KeyFigures, VerdictLabel
from ui.window.workspace.no_plan import NoPlanPage
from ui.window.workspace.problems import ProblemsPanel
from ui.window.workspace.progress import ProgressPanel

PLAN, DATA, COMPARE = range(3)
PANELS_HEIGHT = 86


class Workspace(QWidget):
    status = Signal(str)
    optimise_requested = Signal()
    repair_requested = Signal()
    export_data_requested = Signal()
    copy_requested = Signal()
    page_changed = Signal()  # So the menus' own actions are others now.

    def __init__(self, document: Document, optimiser: Optimiser, preferences: Preferences) -> None:
        super().__init__()
        self.document = document
        self._optimiser = optimiser
        self._preferences = preferences
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.figures, self.verdict = KeyFigures(), VerdictLabel()
        self.save_banner, self.banner = Banner(), Banner()
        self.no_plan = NoPlanPage(document)
        self.problems, self.progress = ProblemsPanel(), ProgressPanel()
        self.pages = QStackedWidget()
        self.pages.addWidget(self.no_plan)
        self.board = self._add_board()
        self._other_tabs: dict[int, Any] = {}
        self._lay_out()

        self.tabs.currentChanged.connect(self._show_page)
        self.no_plan.optimise_requested.connect(self.optimise_requested)
        self.problems.chosen.connect(self._go_to)
        document.kind_changed.connect(self._replace_board)
        document.changed.connect(self._refresh)
        optimiser.started.connect(self._solve_started)
        optimiser.progressed.connect(self.progress.advance)
        optimiser.held_back.connect(self._tell_held_back)
        optimiser.ended.connect(self._solve_ended)
        optimiser.offered.connect(self._offer)
        self._refresh()

    @property
    def page(self) -> QWidget:
        return self.pages.currentWidget() or self.no_plan

    def edit_actions(self) -> list[QAction]:
        return getattr(self.page, "edit_actions", list)()

    def view_actions(self) -> list[QAction]:
        return self.board.view_actions() if self.page is self.board else []

    def show_tab(self, tab: int) -> None:
        self.tabs.setCurrentIndex(tab)
        self.page.setFocus()

    def finish_typing(self) -> None:
        """A shortcut or a toolbar button leaves the focus in a field, with its entry not taken."""
        typing = self.focusWidget()
        if isinstance(typing, QLineEdit | QAbstractSpinBox | QComboBox):
            typing.clearFocus()
            self.page.setFocus()
        if isinstance(self.page, DataTab):
            self.page.editor.wait()

    def remember_layout(self) -> None:
        self._preferences.set("layout/rows", self._rows.saveState())
        self._preferences.set("layout/panels", self.panels.saveState())
        for key, splitter in self._board_splitters(self.board):
            self._preferences.set(key, splitter.saveState())

    def _lay_out(self) -> None:
        self.tabs.setObjectName("tabs")
        for title in (self.tr("Plan"), self.tr("Data"), self.tr("Compare")):
            self.tabs.addTab(title)
        header = QFrame()
        dress(header, "header")
        row = QHBoxLayout(header)
        row.setContentsMargins(4, 0, 14, 0)
        row.setSpacing(28)
        row.addWidget(self.tabs, 0, Qt.AlignmentFlag.AlignBottom)
        row.addWidget(self.figures, 1)
        row.addWidget(self.verdict)

        self.panels = QSplitter(childrenCollapsible=False, handleWidth=1)
        self.panels.addWidget(self.problems)
        self.panels.addWidget(self.progress)
        self.panels.setSizes([5000, 5000])
        self.panels.restoreState(self._preferences.state("layout/panels"))
        self._rows = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=3)
        self._rows.addWidget(self.pages)
        self._rows.addWidget(self.panels)
        self._rows.setStretchFactor(0, 1)
        self._rows.setSizes([300, PANELS_HEIGHT])
        self._rows.restoreState(self._preferences.state("layout/rows"))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget in (header, self.save_banner, self.banner):
            column.addWidget(widget)
        column.addWidget(self._rows, 1)

    def _add_board(self) -> Board:
        board = make_board(self.document)
        board.status.connect(self.status)
        board.repair_requested.connect(self.repair_requested)
        self.pages.addWidget(board)
        for key, splitter in self._board_splitters(board):
            splitter.restoreState(self._preferences.state(key))
        return board

    def _board_splitters(self, board: Board) -> list[tuple[str, QSplitter]]:
        name = type(board).__name__
        return [(f"layout/{name}{n}", each) for n, each in enumerate(board.findChildren(QSplitter))]

    def _replace_board(self) -> None:
        old, self.board = self.board, self._add_board()
        self.pages.removeWidget(old)
        # It may be the one whose edit is being handled, so it is deafened now and deleted later.
        for part in (old, *old.findChildren(QObject)):
            self.document.disconnect(part)
        old.deleteLater()
        self.page_changed.emit()

    def _refresh(self) -> None:
        document, result = self.document, self.document.result
        figures = document.kind.figures(result.plant, result.evaluation) if result else []
        self.figures.set_figures(figures)
        if figures:
            self.progress.unit = figures[0].unit
        self.verdict.set_result(result, document.evaluating)
        self.problems.set_result(result)
        if result is None:
            self.no_plan.refresh(self._optimiser.running)
        self._show_page()

    def _show_page(self) -> None:
        tab = self.tabs.currentIndex()
        page: QWidget
        if tab == PLAN:
            page = self.board if self.document.result else self.no_plan
        else:
            page = self._other_tabs.get(tab) or self._add_tab(tab)
        if page is not self.page:
            first_plan = self.page is self.no_plan and page is self.board
            self.pages.setCurrentWidget(page)
            if first_plan:
                page.setFocus()
            self.page_changed.emit()

    def _add_tab(self, tab: int) -> QWidget:
        """On first use, so that opening a project does not wait for it."""
        page: DataTab | CompareTab
        if tab == DATA:
            page = DataTab(self.document)
            page.status.connect(self.status)
            page.export_requested.connect(self.export_data_requested)
            page.actions_changed.connect(self.page_changed)
            page.editor.changed.connect(self._mark_waiting_entries)
        else:
            page = CompareTab(self.document)
            page.copy_requested.connect(self.copy_requested)
        self._other_tabs[tab] = page
        self.pages.addWidget(page)
        return page

    def _mark_waiting_entries(self) -> None:
        waiting = bool(self._other_tabs[DATA].editor.drafts)
        self.document.entries_waiting[self.document.scenario.id] = waiting
        self.tabs.setTabIcon(DATA, icon("short", "warning") if waiting else QIcon())
        self.tabs.setTabToolTip(DATA, self.tr("Some entries need correcting") if waiting else "")

    def _go_to(self, finding: Finding) -> None:
        self.tabs.setCurrentIndex(PLAN)
        self.board.go_to(finding)

    def _solve_started(self, options: Options) -> None:
        self.banner.hide()
        self.progress.begin(options.repair)
        self.tabs.setCurrentIndex(PLAN)
        self.no_plan.refresh(True)

    def _solve_ended(self, result: Result | None, summary: str) -> None:
        self.banner.hide()
        self.progress.end(result, summary)
        self.no_plan.refresh(False)
        self.status.emit(summary)

    def _tell_held_back(self) -> None:
        self.banner.tell(
            self.tr(
                "You have made a change, so the optimiser's plans are held back. "
                "When it ends, you choose which plan to keep."
            ),
            [Choice(self.tr("Stop now"), self._optimiser.stop)],
        )

    def _offer(self, run: Run, result: Result) -> None:
        assert run.kept is not None
        text = self.tr(
            "The optimiser's plan ({figure}: {value}) lacks the changes that you made while it "
            "ran, so it is kept as the scenario “{name}”. Yours is still on show."
        )
        figure = kind_named(result.kind).figures(result.plant, result.evaluation)[0]
        value = show(figure.value, figure.unit)
        self.banner.tell(
            text.format(figure=say(figure.label), value=value, name=run.kept.name),
            [
                Choice(self.tr("Use its plan"), partial(self._optimiser.accept, run, result)),
                Choice(self.tr("Keep both"), lambda: None),
                Choice(self.tr("Keep only mine"), partial(self._optimiser.discard, run)),
            ],
        )
