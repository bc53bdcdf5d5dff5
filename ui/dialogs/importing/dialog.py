"""Reads a file off the window's thread, shows what it gives, and asks what it leaves open."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Event

from PySide6.QtCore import QModelIndex, Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QListView,
    QProgressBar,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from solver.messages import InputError, Message
from solver.plant import Plant
from storage.schema import sheets
from storage.workbook import (
    Cancelled,
    ImportChoices,
    ImportProgress,
    Survey,
    survey_book,
    survey_file,
)
from storage.workbook.tables.headers import is_note
from ui.dialogs.importing.mapping import Mapping
from ui.dialogs.importing.remarks import Remarks
from ui.tasks import Tasks
from ui.text import say, show


class Question(QWidget):
    """A choice that appears when the file needs it, or when an earlier answer is in force."""

    def __init__(self, answers: dict[str, str]) -> None:
        super().__init__()
        self.label = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.answers = QComboBox(minimumContentsLength=22)
        self.answers.addItem(self.tr("Choose…"), None)
        for value, text in answers.items():
            self.answers.addItem(text, value)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.label, 1)
        row.addWidget(self.answers)
        self.hide()

    def ask(self, question: Message | None, answer: str | None, subject: str) -> None:
        self.label.setText(say(question) if question else subject)
        self.answers.setAccessibleName(subject)
        self.answers.setCurrentIndex(self.answers.findData(answer) if answer else 0)
        self.setVisible(bool(question or answer or not self.isHidden()))


class ImportDialog(QDialog):
    """Once accepted it has `plant`, and the `choices` for the project to remember.

    With `accept_if_clean` it accepts itself when there is nothing to tell.
    """

    def __init__(
        self,
        path: Path,
        choices: ImportChoices | None,
        base_plant: Plant | None,
        parent: QWidget | None = None,
        accept_if_clean: bool = False,
    ) -> None:
        super().__init__(parent)
        self.plant: Plant | None = None
        self.choices = choices or ImportChoices()
        self.survey: Survey | None = None
        self._path, self._base, self._accept_if_clean = Path(path), base_plant, accept_if_clean
        self._tasks, self._cancel, self._share = Tasks(self), Event(), 0.0
        self._ticker = QTimer(self, interval=100)
        self.setWindowTitle(self.tr("Import {name}").format(name=self._path.name))
        self._create_widgets()
        self._arrange()
        self._connect()
        self._read_file()

    def _create_widgets(self) -> None:
        self.headline = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        font = self.headline.font()
        font.setBold(True)
        self.headline.setFont(font)
        self.progress = QProgressBar(maximum=100)
        self.progress.setAccessibleName(self.tr("Progress"))
        self.decimal = Question(
            {
                "point": self.tr("Decimal point: 1,234.5"),
                "comma": self.tr("Decimal comma: 1.234,5"),
            }
        )
        self.dates = Question(
            {"dmy": self.tr("Day first: 31/01/2027"), "mdy": self.tr("Month first: 01/31/2027")}
        )
        self.mapping = Mapping(self)
        self.remarks = Remarks(self)
        self.remark_list = QListView(wordWrap=True, resizeMode=QListView.ResizeMode.Adjust)
        self.remark_list.setAccessibleName(self.tr("Errors and warnings"))
        self.remark_list.setModel(self.remarks)
        self.remark_list.setSpacing(1)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        roles = QDialogButtonBox.ButtonRole
        self.import_button = self.buttons.addButton(self.tr("&Import"), roles.AcceptRole)
        self.again_button = self.buttons.addButton(self.tr("Read the file &again"), roles.ResetRole)
        self.copy_button = self.buttons.addButton(self.tr("Copy the &list"), roles.ResetRole)
        for button in self.buttons.buttons():  # Or a stray Enter would cancel the reading.
            if isinstance(button, QPushButton):
                button.setAutoDefault(False)

    def _arrange(self) -> None:
        self._panes = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._panes.addWidget(self.mapping)
        self._panes.addWidget(self.remark_list)
        self._panes.setSizes([380, 150])
        self._panes.hide()
        column = QVBoxLayout(self)
        for widget in self.headline, self.progress, self.decimal, self.dates:
            column.addWidget(widget)
        column.addWidget(self._panes, 1)
        column.addWidget(self.buttons)
        for button in self.import_button, self.again_button, self.copy_button:
            button.hide()
        self.resize(460, 110)

    def _connect(self) -> None:
        self._ticker.timeout.connect(self._show_progress)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.again_button.clicked.connect(self._read_file)
        self.copy_button.clicked.connect(self._copy)
        self.mapping.chosen.connect(self._choose)
        self.decimal.answers.activated.connect(self._answer)
        self.dates.answers.activated.connect(self._answer)
        self.remark_list.selectionModel().currentChanged.connect(self._go_to)
        self.remark_list.clicked.connect(self._go_to)

    def accept(self) -> None:
        if self.plant is not None:
            super().accept()

    def done(self, result: int) -> None:
        self._cancel.set()
        self._ticker.stop()
        super().done(result)

    def _read_file(self) -> None:
        self._start(partial(survey_file, self._path, self.choices, self._base))

    def _answer(self) -> None:
        decimal, dates = self.decimal.answers.currentData(), self.dates.answers.currentData()
        self._choose(replace(self.choices, decimal=decimal, dates=dates))

    def _choose(self, choices: ImportChoices) -> None:
        self.choices = choices
        if self.survey is not None:
            self._start(partial(survey_book, self.survey.book, choices, self._base))

    def _start(self, read: Callable[[ImportProgress], Survey]) -> None:
        self._cancel.set()  # An earlier reading may still be running.
        self._cancel = cancel = Event()
        self.plant, self._share = None, 0.0

        def work() -> Survey | InputError | None:
            try:
                return read(ImportProgress(self._note_progress, cancel))
            except InputError as error:
                return error
            except Cancelled:
                return None

        def finish(outcome: Survey | InputError | None) -> None:
            if outcome is not None and not cancel.is_set():
                self._show(outcome)

        self.headline.setText(self.tr("Reading {name}…").format(name=self._path.name))
        self.import_button.setEnabled(False)
        self._ticker.start()
        self._tasks.run(work, finish)

    def _note_progress(self, share: float) -> None:
        self._share = share

    def _show_progress(self) -> None:
        self.progress.show()
        self.progress.setValue(round(100 * self._share))

    def _show(self, outcome: Survey | InputError) -> None:
        self._ticker.stop()
        self.progress.hide()
        if isinstance(outcome, InputError):
            self.survey = None
            self.headline.setText(self.tr("The file cannot be read. Nothing has been changed."))
            self.remarks.show(outcome.causes)
        else:
            self.survey, self.plant = outcome, outcome.plant
            if self._accept_if_clean and _is_clean(outcome):
                self.accept()
                return
            self._show_survey(outcome)
        self._accept_if_clean = False
        self._unfold()

    def _show_survey(self, survey: Survey) -> None:
        self.headline.setText(self._verdict(survey))
        asked, choices = survey.questions, self.choices
        self.decimal.ask(asked.get("decimal"), choices.decimal, self.tr("Numbers typed as text"))
        self.dates.ask(asked.get("dates"), choices.dates, self.tr("Dates typed as text"))
        self.remarks.show(survey.errors, survey.warnings)
        listed = [n for t in survey.tables if t.sheet is sheets.MACHINES for n in t.names("name")]
        in_project = [machine.name for machine in self._base.machines] if self._base else []
        first = self.mapping.sheets.topLevelItemCount() == 0
        self.mapping.show_survey(survey, choices, (listed or in_project)[:200])
        remarks = [*asked.values(), *self.remarks.messages[:1]]
        if first and remarks:
            self.mapping.go_to(str(remarks[0].values.get("place")))

    def _unfold(self) -> None:
        """From the small box of the first reading to the full preview."""
        grows = self.survey is not None and (self._panes.isHidden() or self.mapping.isHidden())
        self.mapping.setVisible(self.survey is not None)
        self.remark_list.setVisible(bool(self.remarks.messages))
        self.copy_button.setVisible(bool(self.remarks.messages))
        for widget in self._panes, self.import_button, self.again_button:
            widget.show()
        self.import_button.setEnabled(self.plant is not None)
        self.import_button.setDefault(True)
        if grows:
            room, centre = self.screen().availableGeometry(), self.geometry().center()
            self.resize(min(1080, room.width() - 40), min(640, room.height() - 80))
            left = min(centre.x() - self.width() // 2, room.right() - self.width())
            top = min(centre.y() - self.height() // 2, room.bottom() - self.height() - 40)
            self.move(max(left, room.left()), max(top, room.top()))
            (self.import_button if self.plant else self.mapping.sheets).setFocus()

    def _verdict(self, survey: Survey) -> str:
        plant = survey.plant
        if survey.errors:
            return self.tr(
                "Nothing can be imported yet. Errors: {count}. Mend them in the file and read it "
                "again, or say below how a sheet or a column is to be read."
            ).format(count=show(len(survey.errors)))
        if plant is None:
            return self.tr("The file can be read in two ways. Please choose which is meant.")
        counts = {
            self.tr("Items"): plant.items,
            self.tr("Machines"): plant.machines,
            self.tr("Periods"): plant.periods,
            self.tr("Jobs"): plant.jobs,
            self.tr("Pull items"): plant.pull,
            self.tr("Warnings"): survey.warnings,
        }
        listed = " ".join(f"{name}: {show(len(rows))}." for name, rows in counts.items() if rows)
        return self.tr("Ready to import. {counts}").format(counts=listed)

    def _go_to(self, index: QModelIndex) -> None:
        if index.isValid():
            self.mapping.go_to(str(self.remarks.messages[index.row()].values.get("place")))

    def _copy(self) -> None:
        lines = map(self.remarks.text, range(len(self.remarks.messages)))
        QGuiApplication.clipboard().setText("\n".join(lines))


def _is_clean(survey: Survey) -> bool:
    """Nothing wrong, nothing doubtful, and nothing passed over but notes and totals."""
    headers = [heading.text for table in survey.tables for heading in table.ignored]
    passed_over = any(text and not is_note(text) for text in (*headers, *survey.ignored))
    return survey.plant is not None and not (survey.warnings or passed_over)
