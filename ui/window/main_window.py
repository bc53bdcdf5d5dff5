"""The window: the start screen, or one project's workspace."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget

from ui.dialogs.files import FileChooser
from ui.dialogs.notice import Choice, refusal
from ui.errors import open_log_folder
from ui.preferences import Preferences
from ui.tasks import Tasks
from ui.text import say
from ui.window.actions.exports import Exports
from ui.window.actions.history import History
from ui.window.actions.imports import Imports
from ui.window.actions.projects import Projects
from ui.window.actions.scenarios import Scenarios
from ui.window.actions.solving import Solving
from ui.window.commands import Commands
from ui.window.help import HelpWindow, show_about
from ui.window.menus import Menus
from ui.window.start import StartScreen
from ui.window.status import StatusBar
from ui.window.theme_choice import ThemeChoice
from ui.window.toolbar import Toolbar

if TYPE_CHECKING:
    from ui.project.open_project import OpenProject
    from ui.window.workspace.widget import Workspace

FIRST_SIZE = QSize(1366, 768)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.preferences = Preferences()
        self.commands = c = Commands(self)
        self._theme = ThemeChoice(c.themes, self.preferences)
        self.tasks = Tasks(self)
        chooser = FileChooser(self, self.preferences)
        self.projects = Projects(self, self.tasks, chooser, self.preferences)
        self.imports = Imports(self, self.projects, self.tasks, chooser)
        self.exports = Exports(self, self.projects, self.tasks, chooser)
        self.scenarios = Scenarios(self, self.projects)
        self.history = History(self, c)
        self.menus = Menus(self.menuBar(), c, self.projects, self.imports)
        self.toolbar = Toolbar(c, self.preferences)
        self.solving = Solving(self, self.projects, self.toolbar)
        self.status = StatusBar(self.tasks)
        self.start_screen = StartScreen(c.import_workbook, c.open, c.template)
        self.workspace: Workspace | None = None
        self._help: HelpWindow | None = None
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_screen)
        self.setCentralWidget(self._pages)
        self.addToolBar(self.toolbar)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self._connect()
        self._restore_layout()
        self._show_project()

    def quit_now(self) -> None:
        """For Ctrl+C in a terminal, or a shutdown: nobody is there to answer a question."""
        while (dialog := QApplication.activeModalWidget()) and dialog.close():
            pass
        if not self.close():
            self.projects.let_go(self.close)
        QApplication.exit(0)

    def show_help(self, page: str, heading: str = "") -> None:
        self._help = self._help or HelpWindow(self)
        self._help.open_page(page, heading)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._finish_typing()
        self.tasks.finish()
        self.preferences.set("layout/window", self.saveGeometry())
        if self.projects.current is not None:
            event.setAccepted(self.projects.close(partial(QTimer.singleShot, 0, self, self.close)))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(_dropped_file(event.mimeData()) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            event.acceptProposedAction()
            # Later, so that Explorer is not kept waiting.
            QTimer.singleShot(0, self, partial(self.imports.open_path, path, update=True))

    def _connect(self) -> None:
        c = self.commands
        for action, act in (
            (c.open, self.imports.choose_and_open),
            (c.import_workbook, self.imports.choose_and_import),
            (c.import_again, self.imports.import_again),
            (c.load_plan, self.imports.choose_plan),
            (c.template, self.exports.template),
            (c.save, self._save),
            (c.save_as, self.projects.save_as),
            (c.export, self.exports.plan),
            (c.export_data, self.exports.data),
            (c.print, self.exports.print),
            (c.close, self.projects.close),
            (c.quit, self.close),
            (c.optimise, self.solving.optimise),
            (c.stop, self.solving.stop),
            (c.repair, self.solving.repair),
            (c.advanced, self.solving.choose_options),
            (c.copy_scenario, self.scenarios.copy),
            (c.rename_scenario, self.scenarios.rename),
            (c.delete_scenario, self.scenarios.delete),
            *((action, partial(self._show_tab, tab)) for tab, action in enumerate(c.tabs)),
            (c.problems, self._go_to_problems),
            (c.guide, partial(self.show_help, "guide")),
            (c.workbook_help, partial(self.show_help, "workbook")),
            (c.keyboard_help, partial(self.show_help, "guide", "keyboard")),
            (c.log, open_log_folder),
            (c.about, partial(show_about, self)),
        ):
            action.triggered.connect(self._finish_typing)
            action.triggered.connect(lambda _checked=False, act=act: act())
        c.panels.toggled.connect(self._show_panels)
        self.start_screen.example_chosen.connect(self.imports.open_example)
        self.start_screen.project_chosen.connect(self.projects.open)
        self.projects.switched.connect(self._show_project)
        self.projects.moved.connect(self._show_place)
        self.tasks.busy_changed.connect(self._enable_commands)
        self.imports.status.connect(self.status.tell)
        self.scenarios.status.connect(self.status.tell)
        self.exports.written.connect(self.status.tell_written)

    def _restore_layout(self) -> None:
        self.commands.panels.setChecked(self.preferences.text("layout/panels-shown") != "0")
        if not self.restoreGeometry(self.preferences.state("layout/window")):
            room = self.screen().availableSize()
            self.resize(FIRST_SIZE.boundedTo(room))
            if room.boundedTo(FIRST_SIZE * 1.1) != FIRST_SIZE * 1.1:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _show_project(self) -> None:
        project = self.projects.current
        if self.workspace is not None:
            self.workspace.remember_layout()
            self._pages.removeWidget(self.workspace)
            self.workspace.deleteLater()
            self.workspace = None
        if project is not None:
            self.workspace = self._make_workspace(project)
            self._pages.setCurrentIndex(self._pages.addWidget(self.workspace))
        self.history.follow(project.document.undo_stack if project else None)
        self.toolbar.setVisible(project is not None)
        self.status.clearMessage()
        self._show_page_actions()
        self._show_place()
        self._enable_commands()
        (self.workspace.page if self.workspace else self.start_screen).setFocus()

    def _make_workspace(self, project: "OpenProject") -> "Workspace":
        from ui.window.workspace.widget import Workspace

        document, optimiser = project.document, project.optimiser
        workspace = Workspace(document, optimiser, self.preferences)
        workspace.panels.setVisible(self.commands.panels.isChecked())
        workspace.status.connect(self.status.tell)
        workspace.optimise_requested.connect(self.commands.optimise.trigger)
        workspace.repair_requested.connect(self.solving.repair)
        workspace.export_data_requested.connect(self.commands.export_data.trigger)
        workspace.copy_requested.connect(self.commands.copy_scenario.trigger)
        workspace.page_changed.connect(self._show_page_actions)
        self.toolbar.scenario_chosen.connect(document.switch_scenario)
        self.toolbar.question_chosen.connect(document.switch_kind)
        for signal in (document.changed, optimiser.started, optimiser.ended):
            signal.connect(self._enable_commands)
        optimiser.refused.connect(partial(refusal, self, self.tr("There is no new plan.")))
        project.autosave.state_changed.connect(self._show_saving)
        return workspace

    def _enable_commands(self) -> None:
        project = self.projects.current
        self.commands.enable_for(project, self.tasks.busy)
        self.start_screen.setEnabled(not self.tasks.busy)
        if project is not None:
            self.toolbar.time_limit.setEnabled(not project.optimiser.running)
            self.toolbar.set_contents(project.document.contents, project.document.questions)

    def _show_page_actions(self) -> None:
        if (space := self.workspace) is None:
            self.menus.set_page_actions([], [])
        else:
            self.menus.set_page_actions(space.edit_actions(), space.view_actions())

    def _show_place(self) -> None:
        project = self.projects.current
        # Qt takes "[*]" in a title for a placeholder, but no file name on Windows holds a star.
        self.setWindowTitle(f"{project.path.stem} – Lotwright" if project else "Lotwright")
        if project is None:
            self.start_screen.set_recent(self.projects.recent())
        self._show_saving()

    def _show_saving(self) -> None:
        project = self.projects.current
        if project is None or self.workspace is None:
            self.status.set_saved("", None)
        elif (error := project.autosave.error) is not None:
            self.status.set_saved(self.tr("Not saved"), project.path)
            text = self.tr("{cause} Your changes are still here, and Lotwright keeps trying.")
            choices = [Choice(self.tr("Save As…"), self.projects.save_as)]
            self.workspace.save_banner.tell(text.format(cause=say(error.causes[0])), choices, False)
        else:
            saved = self.tr("All changes saved") if project.autosave.saved else self.tr("Saving…")
            self.status.set_saved(saved, project.path)
            self.workspace.save_banner.hide()

    def _save(self) -> None:
        """Out of habit, as all is saved; but a project with no home yet is offered one."""
        project = self.projects.current
        if project is not None and project.in_data_folder:
            self.projects.save_as()
        elif project is not None:
            project.autosave.save()
            self.status.tell(self.commands.save.statusTip())

    def _finish_typing(self) -> None:
        if self.workspace is not None:
            self.workspace.finish_typing()

    def _show_tab(self, tab: int) -> None:
        if self.workspace is not None:
            self.workspace.show_tab(tab)

    def _show_panels(self, shown: bool) -> None:
        if self.workspace is not None:
            self.preferences.set("layout/panels-shown", int(shown))
            self.workspace.panels.setVisible(shown)

    def _go_to_problems(self) -> None:
        self.commands.panels.setChecked(True)
        if self.workspace is not None:
            self.workspace.problems.list.setFocus()


def _dropped_file(data: QMimeData) -> Path | None:
    urls = data.urls()
    return Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None
