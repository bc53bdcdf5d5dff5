"""Sends things out: the plan to Excel or the printer, the plant's data, or a blank template."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal

from solver.messages import InputError
from ui.dialogs.notice import Choice, refusal
from ui.window.actions.file_actions import FileActions


class Exports(FileActions):
    written = Signal(object)  # The Path.

    def plan(self) -> None:
        document = self._projects.document
        if document is None or (result := document.result) is None:
            return

        def write(path: Path) -> None:
            from storage.export.workbook import export_result

            export_result(result, path)

        self._ask(self.tr("Export the plan"), self._name(self.tr("plan")), write)

    def data(self) -> None:
        if (document := self._projects.document) is None:
            return
        plant = document.plant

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
        from ui.printing.parts import Part, printable_parts

        document = self._projects.document
        if document is None or (result := document.result) is None:
            return

        def offer(parts: list[Part]) -> None:
            if document is self._projects.document:
                name = result.plant.settings.plant_name or self.tr("Plan")
                dialog = PrintDialog(parts, name, self._window)
                dialog.finished.connect(dialog.deleteLater)
                dialog.open()

        label = self.tr("Laying out the pages…")
        self._tasks.run(partial(printable_parts, result), offer, label=label)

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
