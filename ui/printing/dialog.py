"""Choose what to print, see it, and send it to a printer, a PDF or pictures."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPageLayout
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QWidget,
)

from solver.messages import InputError
from ui.dialogs.files import FileChooser
from ui.dialogs.notice import Choice, notice
from ui.preferences import Preferences
from ui.printing.output import Steps, picture_paths, print_pages, save_pdf, save_pictures
from ui.printing.pages import Page
from ui.printing.parts import Part
from ui.printing.preview import Preview
from ui.text import say
from ui.theme import colours

CHECKED, UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class PrintDialog(QDialog):
    def __init__(self, parts: list[Part], name: str, parent: QWidget | None = None) -> None:
        """`name` is suggested for the files and the print job."""
        super().__init__(parent)
        self.setWindowTitle(self.tr("Print"))
        self._parts = parts
        self._name = name
        self._chooser = FileChooser(self, Preferences())
        self._steps: Steps | None = None
        self._when_done = ""
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._step)

        self.choices = QListWidget()
        for part in self._parts:
            QListWidgetItem(part.name, self.choices).setCheckState(
                CHECKED if part.usual else UNCHECKED
            )
        self.preview = Preview()
        self.status = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.print_button = QPushButton(self.tr("&Print…"))
        self.pdf_button = QPushButton(self.tr("Save as P&DF…"))
        self.png_button = QPushButton(self.tr("Save as PN&G…"))
        self.print_button.clicked.connect(self._print)
        self.pdf_button.clicked.connect(self._save_pdf)
        self.png_button.clicked.connect(self._save_pictures)
        self.choices.itemChanged.connect(self._choose)
        self.choices.currentItemChanged.connect(self._choose)
        self._lay_out()
        self._choose(None)

    @property
    def busy(self) -> bool:
        return self._steps is not None

    def done(self, outcome: int) -> None:
        self._finish("")
        super().done(outcome)

    def _lay_out(self) -> None:
        label = QLabel(self.tr("&What to print"))
        label.setBuddy(self.choices)
        self.choices.setFixedWidth(230)
        self.choices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        for button in (self.print_button, self.pdf_button, self.png_button):
            buttons.addButton(button, QDialogButtonBox.ButtonRole.ActionRole)
        grid = QGridLayout(self)
        grid.addWidget(label, 0, 0, 1, 2)
        grid.addWidget(self.choices, 1, 0, 1, 2)
        for column, (text, state) in enumerate(
            ((self.tr("&All"), CHECKED), (self.tr("&None"), UNCHECKED))
        ):
            button = QPushButton(text, autoDefault=False)
            button.clicked.connect(lambda _=False, state=state: self._tick_all(state))
            grid.addWidget(button, 2, column)
        grid.addWidget(self.preview, 0, 2, 3, 2)
        grid.addWidget(self.status, 3, 0, 1, 3)
        grid.addWidget(buttons, 3, 3)
        self.print_button.setDefault(True)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(2, 1)
        room = self.screen().availableSize()
        self.resize(min(1040, room.width() - 40), min(640, room.height() - 60))

    def _tick_all(self, state: Qt.CheckState) -> None:
        for row in range(self.choices.count()):
            self.choices.item(row).setCheckState(state)

    def _choose(self, touched: QListWidgetItem | None) -> None:
        pages: list[Page] = []
        index = self.preview.index
        for row, part in enumerate(self._parts):
            item = self.choices.item(row)
            if item.checkState() == CHECKED:
                index = len(pages) if item is touched else index
                pages += part.pages
        self.preview.pages = pages
        self.preview.turn_to(index)
        self._enable()

    def _enable(self) -> None:
        for button in (self.print_button, self.pdf_button, self.png_button):
            button.setEnabled(bool(self.preview.pages) and not self.busy)

    def _print(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageOrientation(QPageLayout.Orientation.Landscape)
        printer.setDocName(self._name)
        pages = self.preview.pages
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, len(pages))
        if dialog.exec():
            if printer.printRange() == QPrinter.PrintRange.PageRange:
                pages = [p for n, p in enumerate(pages, 1) if printer.pageRanges().contains(n)]
            self._start(print_pages(pages, printer), self.tr("Sent to the printer."))

    def _save_pdf(self) -> None:
        if path := self._ask_path(self.tr("PDF (*.pdf)"), ".pdf"):
            saved = self.tr("Saved {path}").format(path=path)
            self._start(save_pdf(self.preview.pages, path), saved)

    def _save_pictures(self) -> None:
        pages = self.preview.pages
        path = self._ask_path(self.tr("PNG picture (*.png)"), ".png")
        if path is None:
            return
        saved = self.tr("Saved a picture of each page in {folder}").format(folder=path.parent)
        save = partial(self._start, save_pictures(pages, path), saved)
        # The file dialog has asked only about the very name that was typed.
        if taken := [p for p in picture_paths(path, len(pages)) if p != path and p.exists()]:
            question = self.tr("{name} already exists. Replace it?").format(name=taken[0].name)
            notice(self, question, choices=[Choice(self.tr("&Replace"), save)])
        else:
            save()

    def _ask_path(self, kinds: str, suffix: str) -> Path | None:
        path = self._chooser.to_save(self.tr("Save As"), kinds, self._name, suffix)
        self._name = path.stem if path else self._name
        return path

    def _start(self, steps: Steps, when_done: str) -> None:
        self._steps, self._when_done = steps, when_done
        self._enable()
        self._timer.start()

    def _step(self) -> None:
        assert self._steps is not None
        try:
            page = next(self._steps)
        except StopIteration:
            self._finish(self._when_done)
        except InputError as error:
            self._finish(" ".join(map(say, error.causes)), failed=True)
        except Exception:
            self._finish("")
            raise
        else:
            self.status.setText(self.tr("Page {number}…").format(number=page))

    def _finish(self, status: str, failed: bool = False) -> None:
        self._timer.stop()
        if self._steps is not None:
            self._steps.close()
            self._steps = None
        self.status.setStyleSheet(f"color: {colours().danger}; font-weight: bold" * failed)
        self.status.setText(status)
        self._enable()
