"""A sheet that handles like one in Excel: typing, moving, filling, cutting and pasting."""

from collections.abc import Iterable

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QComboBox, QTableView, QWidget

from solver.messages import Message
from storage.editing.drafts import Place, first_free_row
from storage.editing.layouts import SettingsLayout
from storage.editing.pasting import paste_places
from storage.schema.columns import Holds
from ui.data.cell_editor import CellEditor
from ui.data.cell_text import conventions
from ui.data.sheet_model import SheetModel
from ui.tables.cell_view import CellView, Index
from ui.tables.clipboard import copied_cells
from ui.tables.frozen_column import FrozenColumn
from ui.text import say

NARROWEST = {Holds.NAME: 16, Holds.DATE: 24, Holds.TEXT: 30, Holds.DAYS: 14}  # Letters.
CONTROL = Qt.KeyboardModifier.ControlModifier
Key = Qt.Key


class SheetView(CellView):
    cursor_moved = Signal()
    delete_rows_requested = Signal()

    def __init__(self, model: SheetModel, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.cells = model
        self._title = say(Message(model.sheet.name))
        self._tabbed_from: int | None = None
        self._place = (0, 0, 0, 0)
        self._columns = 0
        self.setAccessibleName(self._title)
        self.setTabKeyNavigation(True)
        self.verticalHeader().setSelectionModel(QItemSelectionModel(model, self))
        self.verticalHeader().setMinimumWidth(4 * self.fontMetrics().averageCharWidth())
        editor = CellEditor(model, self)
        editor.left_by.connect(self._move_on)
        self.setItemDelegate(editor)
        self._frozen = FrozenColumn(self)
        standard = QKeySequence.StandardKey
        cut = self.add_command(self.tr("Cu&t"), standard.Cut, self._cut)
        self.insertAction(self.copy_action, cut)
        self.add_command(self.tr("&Paste"), standard.Paste, self._paste)
        self.add_command(self.tr("Fill &down"), "Ctrl+D", self._fill_down)
        self.add_command(self.tr("C&lear"), standard.Delete, self._delete)
        if isinstance(model.layout, SettingsLayout):
            self.setSortingEnabled(False)
            self.verticalHeader().hide()
            self.horizontalHeader().setStretchLastSection(True)
        model.modelAboutToBeReset.connect(self._remember_place)
        model.modelReset.connect(self._restore_place)
        self.fit_columns()
        self.go_to(0, int(model.declared(0, 0) is None) if model.rowCount() else 0)

    def go_to(self, line: int, column: int) -> None:
        model = self.cells
        index = model.index(min(line, model.rowCount() - 1), min(column, model.columnCount() - 1))
        self.selectionModel().setCurrentIndex(
            index, QItemSelectionModel.SelectionFlag.ClearAndSelect
        )

    def finish_typing(self) -> None:
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
            self.cells.editor.wait()

    def needed_width(self, column: int) -> int:
        declared = self.cells.layout.declared(0, column)
        letters = NARROWEST.get(declared.holds if declared else Holds.NAME, 11)
        return max(super().needed_width(column), letters * self.fontMetrics().averageCharWidth())

    def widen_columns(self, columns: Iterable[int]) -> None:
        """To what they now hold; none that the planner has widened shrinks."""
        for column in columns:
            self.setColumnWidth(column, max(self.columnWidth(column), self.needed_width(column)))

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.row() != previous.row():
            self._tabbed_from = None
        self.cursor_moved.emit()

    def scrollTo(
        self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible
    ) -> None:
        super().scrollTo(index, hint)
        covered = self.columnWidth(0) - self.visualRect(index).left()
        if index.column() > 0 and covered > 0:
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - covered)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The notes that open below must not push the cell that they are about out of sight."""
        in_sight = 0 <= self.visualRect(self.currentIndex()).top() < event.oldSize().height()
        super().resizeEvent(event)
        if in_sight and event.size().height() < event.oldSize().height():
            self.scrollTo(self.currentIndex())

    def moveCursor(self, action: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> Index:  # type: ignore[override]
        if action == QTableView.CursorAction.MoveNext and self._tabbed_from is None:
            self._tabbed_from = self.currentIndex().column()
        return super().moveCursor(action, modifiers)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Tab moves to the next cell without opening it, so the arrows and shortcuts still work."""
        hints, actions = QAbstractItemDelegate.EndEditHint, QTableView.CursorAction
        step = {hints.EditNextItem: actions.MoveNext, hints.EditPreviousItem: actions.MovePrevious}
        super().closeEditor(editor, hints.NoHint)
        if hint in step:
            index = self.moveCursor(step[hint], Qt.KeyboardModifier.NoModifier)
            self.go_to(index.row(), index.column())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Key(event.key())
        if self.state() == QTableView.State.EditingState:
            super().keyPressEvent(event)
        elif key in (Key.Key_Return, Key.Key_Enter):
            self._move_on(key)
        elif key in (Key.Key_Tab, Key.Key_Backtab) and event.modifiers() & CONTROL:
            # Tab alone never leaves the table.
            self.setTabKeyNavigation(False)
            self.focusNextPrevChild(key == Key.Key_Tab)
            self.setTabKeyNavigation(True)
        elif key == Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.edit(self.currentIndex())
            if isinstance(box := self.indexWidget(self.currentIndex()), QComboBox):
                box.showPopup()
        else:
            super().keyPressEvent(event)

    def _move_on(self, key: Qt.Key) -> None:
        """Enter after a run of Tabs returns to the column where the run began."""
        line, column = self.currentIndex().row(), self.currentIndex().column()
        if key in (Key.Key_Return, Key.Key_Enter) and self._tabbed_from is not None:
            column = self._tabbed_from
        self.go_to(max(0, line + (-1 if key == Key.Key_Up else 1)), column)

    def _selected_cells(self) -> list[tuple[int, int]]:
        """Those that can be typed in."""
        return [
            (line, column)
            for top, bottom, left, right in self.selected_areas()
            for line in range(top, min(bottom + 1, len(self.cells.order)))
            for column in range(left, right + 1)
            if self.cells.declared(line, column)
        ]

    def _fill(self, label: str, texts: dict[tuple[int, int], str]) -> None:
        sheet, order = self.cells.sheet, self.cells.order
        typed = {Place(sheet, order[line], column): text for (line, column), text in texts.items()}
        self.cells.editor.type(label.format(sheet=self._title), typed)

    def _cut(self) -> None:
        self.copy()
        self._delete()

    def _delete(self) -> None:
        _, columns = self.selected_block()
        if self.cells.layout.grows and len(columns) == self.cells.columnCount():
            self.delete_rows_requested.emit()
        else:
            self._fill(self.tr("Clear cells of {sheet}"), dict.fromkeys(self._selected_cells(), ""))

    def _fill_down(self) -> None:
        """From the selection's top line, or from the line above if only one is selected."""
        lines, columns = self.selected_block()
        if lines:
            top = max(0, lines[0] - (len(lines) == 1))
            above = {column: self.cells.copy_text(top, column) for column in columns}
            texts = {cell: above[cell[1]] for cell in self._selected_cells() if cell[0] != top}
            self._fill(self.tr("Fill down in {sheet}"), texts)

    def _paste(self) -> None:
        block, (lines, columns) = copied_cells(), self.selected_block()
        if not block:
            return
        label = self.tr("Paste into {sheet}")
        if len(block) == len(block[0]) == 1 and len(lines) * len(columns) > 1:
            self._fill(label, dict.fromkeys(self._selected_cells(), block[0][0]))
            return
        model = self.cells
        rows, left = model.order[min(lines, default=0) :], min(columns, default=0)
        arguments = (model.layout, block, rows, left, first_free_row(model.editor.drafts))
        rules = conventions()
        model.editor.type_many(
            label.format(sheet=self._title),
            lambda: paste_places(*arguments, rules),
            len(block) * len(block[0]),
            model.editor.slow_to_rename(model.sheet),
        )

    def _remember_place(self) -> None:
        current = self.currentIndex()
        scrolled = self.verticalScrollBar().value(), self.horizontalScrollBar().value()
        self._place = (max(current.row(), 0), max(current.column(), 0), *scrolled)
        self._columns = self.cells.columnCount()

    def _restore_place(self) -> None:
        line, column, down, across = self._place
        self.go_to(line, column)
        if self._columns != self.cells.columnCount():
            self.fit_columns()
        self.verticalScrollBar().setValue(down)
        self.horizontalScrollBar().setValue(across)
