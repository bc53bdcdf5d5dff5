"""The file's sheets, a preview of one, and the planner's say in how each is read."""

from bisect import bisect_left
from dataclasses import replace

from openpyxl.utils.cell import coordinate_to_tuple
from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QHeaderView,
    QLabel,
    QTableView,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from solver.messages import Message
from storage.cells.raw import as_text
from storage.schema import sheets
from storage.workbook import Survey
from storage.workbook.choices import ACROSS, IGNORE, ImportChoices
from storage.workbook.formats.grid import Grid
from storage.workbook.tables.headers import headers_to_offer
from storage.workbook.tables.table import Table
from storage.workbook.tables.titles import titles_to_offer
from ui.dialogs.importing.preview import Marks, Preview
from ui.text import menu_text, say, show, tooltip
from ui.theme import colours

MARKED = 5000  # Remarks whose cells are tinted.


class Mapping(QWidget):
    chosen = Signal(ImportChoices)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._choices = ImportChoices()
        self._grids: list[Grid] = []
        self._tables: dict[Grid, Table] = {}
        self._marks: Marks = {}
        self._titles: list[str] = []

        self.sheets = QTreeWidget()
        self.sheets.setRootIsDecorated(False)
        self.sheets.setAccessibleName(self.tr("Sheets in the file"))
        self.sheets.setHeaderLabels([self.tr("Sheet"), self.tr("Read as"), self.tr("Rows")])
        self.sheets.setFixedWidth(350)
        self.sheets.header().setStretchLastSection(False)
        self.sheets.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.sheets.setColumnWidth(1, 115)
        self.sheets.setColumnWidth(2, 60)
        self.preview = Preview(self)
        self.cells = QTableView(wordWrap=False)
        self.cells.setTabKeyNavigation(False)
        self.cells.setAccessibleName(self.tr("Preview of the sheet"))
        self.cells.setModel(self.preview)
        self.cells.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.cells.horizontalHeader().setDefaultSectionSize(124)
        self.cells.horizontalHeader().sectionClicked.connect(self._pick_column)
        self.cells.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.sheet_as, self.column_as = QComboBox(), QComboBox()
        sheet_label = QLabel(self.tr("Read this &sheet as"))
        self.column_label = QLabel(textFormat=Qt.TextFormat.PlainText)
        sheet_label.setBuddy(self.sheet_as)
        self.column_label.setBuddy(self.column_as)
        for combo in self.sheet_as, self.column_as:
            combo.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            combo.setMinimumContentsLength(22)

        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.sheets, 0, 0, 1, 2)
        layout.addWidget(self.cells, 0, 2, 1, 3)
        for position, widget in enumerate(
            (sheet_label, self.sheet_as, self.column_label, self.column_as)
        ):
            layout.addWidget(widget, 1, position)
        layout.setColumnStretch(4, 1)

        self.sheets.currentItemChanged.connect(self._show_sheet)
        self.cells.selectionModel().currentChanged.connect(self._offer_columns)
        self.sheet_as.activated.connect(self._map_sheet)
        self.column_as.activated.connect(self._map_column)

    def show_survey(self, survey: Survey, choices: ImportChoices, machines: list[str]) -> None:
        sheet, cell = self.sheets.currentIndex().row(), self.cells.currentIndex()
        row, position = cell.row(), cell.column()
        self._choices, self._titles = choices, titles_to_offer(machines)
        self._grids = [grid for grid in survey.book.grids if grid.rows]
        self._tables = {table.grid: table for table in survey.tables}
        errors = (*survey.questions.values(), *survey.errors[:MARKED])
        self._marks = {
            str(remark.values.get("place")): (remark, is_error)
            for remarks, is_error in ((survey.warnings[:MARKED], False), (errors, True))
            for remark in remarks
        }
        self.sheets.clear()
        self.sheets.addTopLevelItems([self._line(grid) for grid in self._grids])
        if sheet < 0:
            sheet = next((n for n, grid in enumerate(self._grids) if grid in self._tables), 0)
        if first := self.sheets.topLevelItem(sheet):
            self.sheets.setCurrentItem(first)
        if row >= 0:
            self.cells.setCurrentIndex(self.preview.index(row, position))

    def go_to(self, place: str) -> None:
        """A place is a sheet's name, or a cell as in Rates!B5."""
        for line, grid in enumerate(self._grids):
            name, _, cell = (place, "", "") if place == grid.name else place.rpartition("!")
            if name == grid.name and (item := self.sheets.topLevelItem(line)):
                self.sheets.setCurrentItem(item)
                if cell:
                    number, column = coordinate_to_tuple(cell)
                    index = self.preview.index(bisect_left(grid.numbers, number), column - 1)
                    self.cells.setCurrentIndex(index)
                    self.cells.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)

    def _line(self, grid: Grid) -> QTreeWidgetItem:
        table = self._tables.get(grid)
        line = QTreeWidgetItem([grid.name, self._read_as(table), show(table.rows) if table else ""])
        line.setTextAlignment(2, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        line.setSizeHint(0, QSize(0, self.fontMetrics().height() + 6))
        for column in 0, 1:
            line.setToolTip(column, tooltip(line.text(column)))
            if table is None:
                line.setForeground(column, QColor(colours().muted))
        return line

    def _read_as(self, table: Table | None) -> str:
        if table is None:
            return self.tr("ignored")
        name = say(Message(table.sheet.name))
        return f"{name}, {table.machine}" if table.machine else name

    def _show_sheet(self, line: QTreeWidgetItem | None) -> None:
        if line is None:
            return
        grid = self._grids[self.sheets.indexOfTopLevelItem(line)]
        table = self._tables.get(grid)
        self.preview.show(grid, table, self._marks)
        offers = [(title, title) for title in self._titles]
        self._fill(self.sheet_as, self._read_as(table), offers, self._choices.sheets.get(grid.name))
        self._offer_columns()

    def _pick_column(self, position: int) -> None:
        table = self.preview.table
        self.cells.setCurrentIndex(self.preview.index(table.header if table else 0, position))

    def _header(self) -> str:
        """The text that a choice would be remembered by: a header, or the name of a setting."""
        table, cell = self.preview.table, self.cells.currentIndex()
        if table is None or not cell.isValid():
            return ""
        names = table.heading("setting")
        if names and cell.row() >= table.body:
            return as_text(table.grid.cell(cell.row(), names.position))
        return as_text(table.grid.cell(table.header, cell.column()))

    def _offer_columns(self) -> None:
        table, header, cell = self.preview.table, self._header(), self.cells.currentIndex()
        self.column_as.setEnabled(bool(header))
        if table is None or not header:
            self.column_label.setText(self.tr("Select a &column to change how it is read"))
            self.column_as.clear()
            return
        name = self.fontMetrics().elidedText(header, Qt.TextElideMode.ElideRight, 180)
        self.column_label.setText(self.tr("&Read “{name}” as").format(name=menu_text(name)))
        is_setting = table.sheet is sheets.SETTINGS and cell.row() >= table.body
        offers = [(say(Message(text)), text) for text in headers_to_offer(table.sheet, is_setting)]
        if table.sheet.by_period:
            offers.append((self.tr("A period of its own"), ACROSS))
        now = "" if is_setting else self.preview.meaning(cell.column())
        held = self._choices.columns.get(table.sheet.name, {}).get(header)
        self._fill(self.column_as, now, offers, held)

    def _fill(
        self, combo: QComboBox, now: str, offers: list[tuple[str, str]], held: str | None
    ) -> None:
        combo.clear()
        found = self.tr("Automatic: {name}").format(name=now)
        combo.addItem(found if held is None and now else self.tr("Automatic"), None)
        for text, value in ((self.tr("Ignore it"), IGNORE), *offers):
            combo.addItem(text, value)
        combo.setCurrentIndex(0 if held is None else max(combo.findData(held), 0))

    def _map_sheet(self) -> None:
        mapped = _with(self._choices.sheets, self.preview.grid.name, self.sheet_as.currentData())
        self.chosen.emit(replace(self._choices, sheets=mapped, table=None))

    def _map_column(self) -> None:
        assert self.preview.table is not None
        sheet, columns = self.preview.table.sheet.name, self._choices.columns
        mapped = _with(columns.get(sheet, {}), self._header(), self.column_as.currentData())
        self.chosen.emit(replace(self._choices, columns=columns | {sheet: mapped}))


def _with(mapped: dict[str, str], name: str, target: str | None) -> dict[str, str]:
    others = {key: value for key, value in mapped.items() if key != name}
    return others if target is None else others | {name: target}
