"""Optimise, Stop and Repair, with the options that the planner has chosen."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ui.window.actions.projects import Projects
from ui.window.toolbar import Toolbar

if TYPE_CHECKING:
    from solver.result import Options


class Solving(QObject):
    """Advanced options last until the project is closed, so no experiment is left on."""

    def __init__(self, window: QWidget, projects: Projects, toolbar: Toolbar) -> None:
        super().__init__(window)
        self._window = window
        self._projects = projects
        self._toolbar = toolbar
        self._options: dict[str, Options] = {}  # By kind, as each has its own methods.
        projects.switched.connect(self._options.clear)

    def optimise(self) -> None:
        self._start(repair=False)

    def repair(self) -> None:
        self._start(repair=True)

    def stop(self) -> None:
        if self._projects.current is not None:
            self._projects.current.optimiser.stop()

    def choose_options(self) -> None:
        from ui.dialogs.advanced import AdvancedDialog

        if (document := self._projects.document) is None:
            return
        kind = document.kind
        dialog = AdvancedDialog(kind, self._options_for(kind.name), self._window)
        dialog.accepted.connect(lambda: self._options.update({kind.name: dialog.options()}))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _options_for(self, kind: str) -> "Options":
        from solver.result import Options

        return self._options.get(kind) or Options()

    def _start(self, repair: bool) -> None:
        project = self._projects.current
        if project is None:
            return
        options = self._options_for(project.document.scenario.kind)
        if repair:
            project.optimiser.finish()  # A breakdown cannot wait for a run on the old data.
            options = replace(options, repair=True, method="auto", model_file=None)
        project.optimiser.start(replace(options, time_limit=self._toolbar.seconds))
