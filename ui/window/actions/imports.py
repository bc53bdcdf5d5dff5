"""Brings files in: a workbook as a new project or as new data, an example, or a saved plan."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog

from resources.examples import Example
from solver.messages import Message
from storage.files import PROJECT_SUFFIX
from ui.dialogs.files import WORKBOOKS
from ui.dialogs.notice import notice, refusal
from ui.text import say
from ui.window.actions.file_actions import FileActions

if TYPE_CHECKING:
    from solver.plant import Plant
    from storage.editing.reimport import Update
    from storage.scenarios import Contents, Scenario
    from ui.project.document import Document


class Imports(FileActions):
    status = Signal(str)

    def choose_and_open(self) -> None:
        kinds = self.tr("Projects and workbooks") + f" (*{PROJECT_SUFFIX} {WORKBOOKS})"
        if path := self._chooser.to_open(self.tr("Open"), kinds):
            self.open_path(path)

    def choose_and_import(self) -> None:
        document = self._projects.document
        source = document.contents.source if document else ""
        kinds = self.tr("Workbooks and CSV files") + f" ({WORKBOOKS} *.csv *.tsv *.txt)"
        if path := self._chooser.to_open(
            self.tr("Import"), kinds, Path(source) if source else None
        ):
            self.open_path(path, update=True)

    def import_again(self) -> None:
        if document := self._projects.document:
            self.open_path(Path(document.contents.source), update=True)

    def open_path(self, path: Path, update: bool = False) -> None:
        """A project is opened. A workbook starts a new one, or with `update` renews the data."""
        from storage.project import is_project

        if is_project(path):
            self._projects.open(path)
        else:
            self._preview(path.absolute(), self._projects.document if update else None)

    def open_example(self, example: Example) -> None:
        def read() -> "Contents":
            from storage.scenarios import Contents
            from storage.workbook import read_workbook

            plant = read_workbook(example.path).plant
            return Contents.of(plant, kind=example.kind, name=self.tr("Base"))

        self._projects.create(say(Message(example.title)), read)

    def choose_plan(self) -> None:
        from storage.loading import read_plan

        kinds = self.tr("Exported plans") + " (*.xlsx *.json)"
        path = self._chooser.to_open(self.tr("Load a plan"), kinds)
        if path is None or (document := self._projects.document) is None:
            return
        scenario = document.scenario
        warnings: list[Message] = []

        def load(plan: Any) -> None:
            if self._is_open(document) and document.contents.find(scenario.id):
                # The planner may have turned to another scenario or question meanwhile.
                document.switch_scenario(scenario.id)
                document.switch_kind(scenario.kind)
                document.edit_plan(self.tr("Load {name}").format(name=path.name), plan)
                if warnings:
                    text = "\n".join(map(say, warnings))
                    notice(self._window, self.tr("The plan is loaded, but note:"), text)

        self._tasks.run(
            partial(read_plan, scenario.plant, path, scenario.kind, on_warning=warnings.append),
            load,
            partial(refusal, self._window, self.tr("The plan cannot be loaded.")),
            self.tr("Reading {name}…").format(name=path.name),
        )

    def _preview(self, path: Path, document: "Document | None") -> None:
        from storage.workbook import ImportChoices
        from ui.dialogs.importing import ImportDialog

        if document is None:
            dialog = ImportDialog(path, None, None, self._window, accept_if_clean=True)
        else:
            choices = ImportChoices.from_json(dict(document.contents.import_choices))
            dialog = ImportDialog(path, choices, document.plant, self._window)

        def take() -> None:
            assert dialog.plant is not None
            read = path, dialog.plant, dialog.choices.to_json()
            if document is None:
                self._start_project(*read)
            else:
                self._compare(document, *read)

        dialog.accepted.connect(take)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _start_project(self, path: Path, plant: "Plant", choices: dict[str, Any]) -> None:
        from storage.scenarios import Contents

        def contents() -> Contents:
            new = Contents.of(plant, name=self.tr("Base"))
            return replace(new, source=str(path), import_choices=choices)

        self._projects.create(path.stem, contents)

    def _compare(
        self, document: "Document", path: Path, plant: "Plant", choices: dict[str, Any]
    ) -> None:
        from storage.editing.reimport import update_scenario
        from ui.dialogs.changes import AS_NEW_PROJECT, ChangesDialog
        from ui.project.judge import prepare

        if self._projects.current is None or not self._is_open(document):
            return
        self._projects.current.optimiser.finish()  # It is working on the old data.
        scenario: Scenario = document.scenario

        def work() -> "Update":
            update = update_scenario(scenario, plant)
            prepare(update.scenario)
            return update

        def decide(update: "Update", outcome: int) -> None:
            if outcome == AS_NEW_PROJECT:
                self._start_project(path, plant, choices)
            elif outcome != QDialog.DialogCode.Accepted or not self._is_open(document):
                return
            elif document.scenario is not scenario:  # Edited while the changes were worked out.
                self._compare(document, path, plant, choices)
            else:
                contents = document.contents.with_scenario(update.scenario)
                label = self.tr("Import {name}").format(name=path.name)
                document.edit(label, replace(contents, source=str(path), import_choices=choices))
                self.status.emit(self.tr("The data is updated from {name}.").format(name=path.name))

        def ask(update: "Update") -> None:
            dialog = ChangesDialog(path.name, update, self._window)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.finished.connect(partial(decide, update))
            dialog.open()

        label = self.tr("Comparing {name} with the project…").format(name=path.name)
        refused = partial(refusal, self._window, self.tr("The data cannot be used."))
        self._tasks.run(work, ask, refused, label)

    def _is_open(self, document: "Document") -> bool:
        return self._projects.document is document
