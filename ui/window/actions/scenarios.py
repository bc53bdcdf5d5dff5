"""Copies, renames and deletes scenarios, each as a step that can be undone."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from ui.widgets.style import label
from ui.window.actions.projects import Projects


class NameDialog(QDialog):
    def __init__(self, title: str, name: str, taken: list[str], parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.setMinimumWidth(380)
        self._taken = {each.casefold() for each in taken}
        self.field = QLineEdit(name, maxLength=60)
        self.field.selectAll()
        self.field.textChanged.connect(self._check)
        self.fault = label()
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._ok = buttons.button(standard.Ok)
        form = QFormLayout(self)
        form.addRow(self.tr("&Name"), self.field)
        form.addRow("", self.fault)
        form.addRow(buttons)

    @property
    def name(self) -> str:
        return " ".join(self.field.text().split())

    def _check(self) -> None:
        taken = self.name.casefold() in self._taken
        self.fault.setText(self.tr("Another scenario has this name.") if taken else "")
        self._ok.setEnabled(bool(self.name) and not taken)


class Scenarios(QObject):
    status = Signal(str)

    def __init__(self, window: QWidget, projects: Projects) -> None:
        super().__init__(window)
        self._window = window
        self._projects = projects

    def copy(self) -> None:
        if (document := self._projects.document) is None:
            return

        def add(name: str) -> None:
            step = self.tr("Copy the scenario as {name}").format(name=name)
            document.edit(step, document.contents.with_copy(document.scenario, name))

        name = document.contents.unused_name(self.tr("What if"))
        self._ask(self.tr("Copy the scenario"), name, [s.name for s in document.scenarios], add)

    def rename(self) -> None:
        if (document := self._projects.document) is None:
            return
        old = document.scenario.name

        def change(name: str) -> None:
            if name != old:
                step = self.tr("Rename {old} to {new}").format(old=old, new=name)
                renamed = replace(document.scenario, name=name)
                document.edit(step, document.contents.with_scenario(renamed))

        others = [each.name for each in document.scenarios if each is not document.scenario]
        self._ask(self.tr("Rename the scenario"), old, others, change)

    def delete(self) -> None:
        if (document := self._projects.document) is None or len(document.scenarios) < 2:
            return
        scenario = document.scenario
        step = self.tr("Delete the scenario {name}").format(name=scenario.name)
        document.edit(step, document.contents.without(scenario.id))
        self.status.emit(self.tr("Deleted {name}. Undo brings it back.").format(name=scenario.name))

    def _ask(self, title: str, name: str, taken: list[str], then: Callable[[str], None]) -> None:
        dialog = NameDialog(title, name, taken, self._window)
        dialog.accepted.connect(lambda: then(dialog.name))
        dialog.open()
