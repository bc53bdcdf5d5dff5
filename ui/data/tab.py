"""The Data tab: every sheet of the plant, to edit in place and to export."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QProgressDialog,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from solver.messages import InputError
from storage.editing.settling import Added, Settled
from storage.schema.columns import Sheet
from storage.schema.sheets import DEMAND, JOBS, PULL_ITEMS
from ui.data.notes import Notes
from ui.data.plant_editor import PlantEditor
from ui.data.row_commands import RowCommands
from ui.data.sheet_list import SheetList
from ui.data.sheet_page import SheetPage
from ui.dialogs.notice import refusal
from ui.project.document import Document

FIRST_SHEETS = {"lots": DEMAND, "flow": JOBS, "pull": PULL_ITEMS}


class DataTab(QWidget):
    status = Signal(str)
    actions_changed = Signal()  # Another sheet is on show, so `edit_actions` are others now.
    export_requested = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.editor = PlantEditor(document, self)
        self._commands = RowCommands(self.editor, self)
        self._pages: dict[Sheet, SheetPage] = {}
        self._stack = QStackedWidget()
        self._waiting: QProgressDialog | None = None
        self.sheets = SheetList()
        self.notes = Notes(self.editor)
        self.export_button = QPushButton(self.tr("Export data…"))
        self.export_button.setToolTip(self.tr("Save all sheets as a workbook that can be imported"))
        self._lay_out()

        self.export_button.clicked.connect(self.export_requested)
        self.sheets.chosen.connect(self.show_sheet)
        self.notes.chosen.connect(self._go_to)
        self.notes.doubts_changed.connect(self._mark_doubts)
        self.editor.changed.connect(self._follow)
        self.editor.refused.connect(self._refuse_paste)
        self.editor.settled.connect(self._report)
        self.editor.busy.connect(self._show_busy)
        document.kind_changed.connect(self._list_sheets)
        self.sheets.refresh(document.plant, document.kind.name, ())
        self.show_sheet(FIRST_SHEETS[document.kind.name])

    @property
    def page(self) -> SheetPage:
        page = self._stack.currentWidget()
        assert isinstance(page, SheetPage)
        return page

    def edit_actions(self) -> list[QAction]:
        return self.page.view.actions()

    def show_sheet(self, sheet: Sheet) -> None:
        if sheet not in self._pages:
            self._pages[sheet] = SheetPage(self.editor, self._commands, sheet)
            self._pages[sheet].typing_requested.connect(self._type_in)
            self._stack.addWidget(self._pages[sheet])
        elif self._pages[sheet] is self.page:
            return
        else:
            self.page.view.finish_typing()
            self._pages[sheet].model.arrange()
        self._stack.setCurrentWidget(self._pages[sheet])
        self.setFocusProxy(self.page)
        self.sheets.select(sheet)
        self._mark_doubts()
        self.actions_changed.emit()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow(None)

    def hideEvent(self, event: QHideEvent) -> None:
        self.page.view.finish_typing()
        super().hideEvent(event)

    def _lay_out(self) -> None:
        side = QVBoxLayout()
        side.addWidget(self.sheets, 1)
        side.addWidget(self.export_button)
        main = QVBoxLayout()
        main.addWidget(self._stack, 1)
        main.addWidget(self.notes)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 8, 8, 6)
        row.setSpacing(12)
        row.addLayout(side)
        row.addLayout(main, 1)

    def _follow(self, added: Added | None) -> None:
        """Only what can be seen keeps up; the rest catches up when it is shown."""
        if self.isVisible():
            self.page.model.follow(added)
            self.notes.refresh()
            self._list_sheets()

    def _list_sheets(self) -> None:
        self.sheets.refresh(self.editor.plant, self.document.kind.name, self.notes.waiting())
        self.sheets.select(self.page.sheet)

    def _mark_doubts(self) -> None:
        self.page.model.set_doubts(self.notes.doubts_on(self.page.sheet))

    def _go_to(self, sheet: Sheet, cell: tuple[int, int] | None) -> None:
        self.show_sheet(sheet)
        if cell is not None:
            self.page.go_to(*cell)

    def _type_in(self, sheet: Sheet, row: int | None) -> None:
        self.show_sheet(sheet)
        self.page.type_in(row)

    def _report(self, settled: Settled) -> None:
        self.page.view.widen_columns(settled.columns)
        if settled.renames:
            self.status.emit(self.tr("Renamed on every sheet, and in the plan."))
        elif (added := sum(sheet is self.page.sheet for sheet, _ in settled.added)) > 1:
            self.status.emit(self.tr("{count} rows were added at the end.").format(count=added))

    def _refuse_paste(self, error: InputError) -> None:
        refusal(self, self.tr("Nothing was pasted."), error)

    def _show_busy(self, label: str) -> None:
        """The dialog keeps the planner from editing cells that are about to change."""
        if self._waiting is not None:
            self._waiting.hide()
            self._waiting.deleteLater()
            self._waiting = None
        if label:
            self._waiting = QProgressDialog(label, self.tr("Cancel"), 0, 0, self)
            self._waiting.setWindowTitle("Lotwright")
            self._waiting.setWindowModality(Qt.WindowModality.WindowModal)
            self._waiting.canceled.connect(self.editor.cancel)
            self._waiting.rejected.connect(self.editor.cancel)
            self._waiting.show()
