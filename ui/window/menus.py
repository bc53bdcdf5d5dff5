"""The menu bar. The open tab adds its own actions to Edit and View."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar

from resources.examples import EXAMPLES
from solver.messages import Message
from ui.text import menu_text, say
from ui.window.actions.imports import Imports
from ui.window.actions.projects import Projects
from ui.window.commands import Commands

Groups = Sequence[Sequence[QAction]]
RECENT_LISTED = 30


class Menus(QObject):
    def __init__(
        self, bar: QMenuBar, commands: Commands, projects: Projects, imports: Imports
    ) -> None:
        super().__init__(bar)
        self._commands = c = commands
        self._projects = projects
        self.file, self.edit, self.view, self.plan, self.scenario, self.help = (
            bar.addMenu(self.tr("&File")),
            bar.addMenu(self.tr("&Edit")),
            bar.addMenu(self.tr("&View")),
            bar.addMenu(self.tr("&Plan")),
            bar.addMenu(self.tr("&Scenario")),
            bar.addMenu(self.tr("&Help")),
        )
        self.recent = QMenu(self.tr("Open &recent"), bar)
        self.recent.aboutToShow.connect(self._list_recent)
        self._examples = QMenu(self.tr("Open an exa&mple"), bar)
        for example in EXAMPLES:
            title, line = say(Message(example.title)), say(Message(example.description))
            _entry(self._examples, title, line, partial(imports.open_example, example))
        self._themes = QMenu(self.tr("&Theme"), bar)
        self._themes.addActions(c.themes.actions())
        _arrange(self.plan, [[c.optimise, c.stop, c.repair], [c.advanced]])
        _arrange(self.scenario, [[c.copy_scenario, c.rename_scenario, c.delete_scenario]])
        _arrange(self.help, [[c.guide, c.workbook_help, c.keyboard_help], [c.log, c.about]])
        _arrange(
            self.file,
            [
                [c.open, self.recent.menuAction(), self._examples.menuAction()],
                [c.import_workbook, c.import_again, c.load_plan, c.template],
                [c.save, c.save_as],
                [c.export, c.export_data, c.print],
                [c.close, c.quit],
            ],
        )
        self.set_page_actions([], [])

    def set_page_actions(self, edit: Sequence[QAction], view: Sequence[QAction]) -> None:
        c = self._commands
        _arrange(self.edit, [[c.undo, c.redo, c.history], edit])
        _arrange(self.view, [[*c.tabs, c.problems], view, [c.panels, self._themes.menuAction()]])

    def _list_recent(self) -> None:
        self.recent.clear()
        paths = self._projects.recent()[:RECENT_LISTED]
        for path in paths:
            _entry(self.recent, path.stem, str(path), partial(self._projects.open, path))
        if not paths:
            self.recent.addAction(self.tr("None yet")).setEnabled(False)


def _entry(menu: QMenu, text: str, tip: str, act: Callable[[], Any]) -> None:
    action = menu.addAction(menu_text(text))
    action.setStatusTip(tip)
    action.triggered.connect(lambda: act())


def _arrange(menu: QMenu, groups: Groups) -> None:
    # Not `clear`, after which PySide takes the board's own submenus for deleted.
    for action in menu.actions():
        menu.removeAction(action)
        if action.isSeparator() and action.parent() is menu:
            action.deleteLater()
    for group in groups:
        menu.addActions(group)
        menu.addSeparator()  # Qt hides those that stand last or together.
