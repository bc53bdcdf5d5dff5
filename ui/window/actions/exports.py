"""Sends things out: the plan to Excel or the printer, the plant's data, or a blank template."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from solver.messages import InputError
from ui.dialogs.files import FileChooser
from ui.dialogs.notice import Choice, refusal
from ui.tasks import Tasks
from ui.window.actions.projects import Projects


class Exports(QObject):
    """The writers are imported where they are used, so that the start screen does not wait."""

    written = Signal(object)  # The Path.

    def __init__(
        self, window: QWidget, projects: Projects, tasks: Tasks, chooser: FileChooser
    ) -> None:
        super().__init__(window)
        self._window = window
        self._projects = projects
        self._tasks = tasks
        self._chooser = chooser

    def plan(self) -> None:
        project = self._projects.current
        if project is None or (result := project.document.result) is None:
            return

        def write(path: Path) -> None:
            from storage.export.workbook import export_result

            export_result(result, path)

        self._ask(self.tr("Export the plan"), self._name(self.tr("plan")), write)

    def data(self) -> None:
        if self._projects.current is None:
            return
        plant = self._projects.current.document.plant

        def write(path: Path) -> None:
            from storage.workbook import write_plant

            write_plant(plant, path)

        self._ask(self.tr("Export the plant's data"), self._name(self.tr("data")), write)

    def template(self) -> None:
        def write(path: Path) -> None:
            from storage.workbook import write_template

            write_template(path)

        self._ask(self.tr("Save a blank template"), self.tr("My plant"), write)

    def print(self) -> None:
        from ui.printing.dialog import PrintDialog

        project = self._projects.current
        if project is not None and project.document.result is not None:
            dialog = PrintDialog(project.document.result, self._window)
            dialog.finished.connect(dialog.deleteLater)
            dialog.open()

    def _name(self, what: str) -> str:
        project = self._projects.current
        assert project is not None
        scenario = [project.document.scenario.name] if project.document.scenarios[1:] else []
        return " - ".join([project.path.stem, *scenario, what])

    def _ask(self, title: str, stem: str, write: Callable[[Path], None]) -> None:
        path = self._chooser.to_save(title, self.tr("Excel workbook (*.xlsx)"), stem, ".xlsx")
        if path is None:
            return

        def refused(error: InputError) -> None:
            choices = [
                Choice(self.tr("&Try again"), attempt),
                Choice(self.tr("Choose another &name…"), partial(self._ask, title, stem, write)),
            ]
            refusal(self._window, self.tr("The workbook was not written."), error, choices)

        def attempt() -> None:
            label = self.tr("Writing {name}…").format(name=path.name)
            self._tasks.run(partial(write, path), lambda _: self.written.emit(path), refused, label)

        attempt()
