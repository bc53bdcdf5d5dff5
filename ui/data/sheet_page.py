"""One sheet on the Data tab: its title, filter, buttons and table, and a hint for the cell."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from solver.messages import Message
from storage.editing.layouts import GridLayout
from storage.schema.columns import Holds, Sheet
from storage.schema.sheets import ITEMS, PERIODS, SETTINGS, STAGES
from ui.data.plant_editor import PlantEditor
from ui.data.row_commands import RowCommands
from ui.data.sheet_model import SheetModel
from ui.data.sheet_view import SheetView
from ui.text import number, say
from ui.widgets.style import label

SEARCH_PAUSE_MS = 150


class SheetPage(QWidget):
    typing_requested = Signal(object, object)  # On another sheet: it, and a row or None if new.

    def __init__(self, editor: PlantEditor, commands: RowCommands, sheet: Sheet) -> None:
        super().__init__()
        self.sheet = sheet
        self._commands = commands
        self.model = SheetModel(editor, sheet)
        self.view = SheetView(self.model)
        self.setFocusProxy(self.view)
        self.search = QLineEdit(placeholderText=self.tr("Filter rows"), clearButtonEnabled=True)
        self.search.setAccessibleName(self.tr("Filter rows"))
        self.search.setFixedWidth(26 * self.fontMetrics().averageCharWidth())
        self._pause = QTimer(self, singleShot=True, interval=SEARCH_PAUSE_MS)
        self._pause.timeout.connect(self._search)
        self.search.textChanged.connect(self._pause.start)
        self.search.returnPressed.connect(self._leave_search)
        self.hint, self.count = label(look="muted"), label(look="muted")
        self.buttons: dict[str, QToolButton] = {}
        self._bar = QHBoxLayout()
        self._period_actions: list[QAction] = []
        self._lay_out()
        self._add_row_commands()
        self._add_filter_commands()
        self.view.cursor_moved.connect(self._describe)
        self.view.delete_rows_requested.connect(self._delete_rows)
        self.model.dataChanged.connect(self._describe)
        self.model.modelReset.connect(self._describe)
        self._describe()

    def go_to(self, row: int | None, column: int) -> None:
        """A row of the layout, even if it is filtered out; None is the line for a new one."""
        if row is not None and row not in self.model.order:
            self._show_all()
        order = self.model.order
        self.view.go_to(order.index(row) if row in order else len(order), column)
        self.view.scrollTo(self.view.currentIndex())
        self.view.setFocus()

    def type_in(self, row: int | None) -> None:
        self.go_to(row, 0)
        self.view.edit(self.view.currentIndex())

    def _lay_out(self) -> None:
        about = label(say(self.sheet.help), "muted")
        for line in (about, self.hint):  # They give way before the window has to widen.
            line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._bar.addWidget(label(say(Message(self.sheet.name)), "heading"))
        self._bar.addSpacing(6)
        self._bar.addWidget(about, 1)
        foot = QHBoxLayout()
        foot.addWidget(self.hint, 1)
        foot.addWidget(self.count)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(5)
        column.addLayout(self._bar)
        column.addWidget(self.view, 1)
        column.addLayout(foot)

    def _command(
        self, text: str, keys: str, run: Callable[[], object], button: str = ""
    ) -> QAction:
        def finish_and_run() -> None:
            self.view.finish_typing()
            run()

        action = self.view.add_command(text, keys, finish_and_run)
        if button:
            self.buttons[button] = QToolButton()
            self.buttons[button].setDefaultAction(action)
            self._bar.addWidget(self.buttons[button])
            shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{action.iconText()} ({shortcut})" if keys else action.iconText())
        return action

    def _separate(self) -> None:
        separator = QAction(self.view)
        separator.setSeparator(True)
        self.view.addAction(separator)

    def _add_row_commands(self) -> None:
        self._separate()
        layout, command = self.model.layout, self._command
        if isinstance(layout, GridLayout):
            text = self.tr("&Add item") if layout.source is ITEMS else self.tr("&Add machine")
            command(text, "Ins", lambda: self.typing_requested.emit(layout.source, None), "add")
            command(self.tr("Add p&eriod"), "", self._add_period, "add period")
            self._period_actions = [
                command(self.tr("Re&name period"), "", self._rename_period),
                command(self.tr("Delete peri&od"), "", self._delete_periods, "delete period"),
            ]
        elif self.sheet is PERIODS:
            command(self.tr("&Add period"), "Ins", self._add_period, "add")
        elif layout.grows:
            command(self.tr("&Add row"), "Ins", lambda: self.type_in(None), "add")
        if layout.grows:
            command(self.tr("Delete ro&ws"), "Ctrl+Del", self._delete_rows, "delete")
        if self.sheet in (PERIODS, STAGES):
            command(self.tr("&Move up"), "Ctrl+Shift+Up", lambda: self._move(-1), "up")
            command(self.tr("Move dow&n"), "Ctrl+Shift+Down", lambda: self._move(1), "down")

    def _add_filter_commands(self) -> None:
        self._separate()
        self._command(self.tr("&Filter…"), "Ctrl+F", self.search.setFocus)
        if self.sheet is not SETTINGS:
            self._command(self.tr("Show only this &value"), "Ctrl+Shift+F", self._only_this)
        self._bar.addSpacing(10)
        self._command(self.tr("&Show all"), "Ctrl+Shift+L", self._show_all, "all")
        self._bar.addWidget(self.search)

    def _add_period(self) -> None:
        if not self._commands.add_period():
            return
        if self.sheet is PERIODS:
            self.go_to(self.model.layout.size - 1, 0)
        else:
            self.view.go_to(0, self.model.columnCount() - 1)
            self.view.scrollTo(self.view.currentIndex())
            self.view.setFocus()

    def _selected_periods(self) -> list[int]:
        return [column - 1 for column in self.view.selected_block()[1] if column > 0]

    def _rename_period(self) -> None:
        for period in self._selected_periods()[:1]:
            self.typing_requested.emit(PERIODS, period)

    def _delete_periods(self) -> None:
        self._commands.delete(PERIODS, self._selected_periods())

    def _delete_rows(self) -> None:
        order = self.model.order
        lines = self.view.selected_block()[0]
        self._commands.delete(self.sheet, [order[line] for line in lines if line < len(order)])

    def _move(self, step: int) -> None:
        current = self.view.currentIndex()
        row, column = self.model.row_at(current.row()), current.column()
        if self._commands.move(self.sheet, row, step):
            self.view.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
            self.go_to(row + step, column)

    def _search(self) -> None:
        self._pause.stop()
        if self.model.arrangement.search != self.search.text():
            self.model.arrangement.search = self.search.text()
            self.model.arrange()
            self.view.go_to(0, self.view.currentIndex().column())

    def _leave_search(self) -> None:
        self._search()
        self.view.setFocus()

    def _only_this(self) -> None:
        current, layout = self.view.currentIndex(), self.model.layout
        row, column = self.model.row_at(current.row()), current.column()
        if current.isValid() and row >= 0:
            self.model.arrangement.only[str(layout.titles[column])] = layout.value(row, column)
            self.model.arrange()
            self.go_to(row, column)

    def _show_all(self) -> None:
        self.search.clear()
        self.model.arrangement.search = ""
        self.model.arrangement.only.clear()
        self.model.arrange()

    def _describe(self) -> None:
        model, current = self.model, self.view.currentIndex()
        self.hint.setText(self._hint(current.row(), current.column()) if current.isValid() else "")
        filters = model.arrangement.filters
        self.buttons["all"].setVisible(filters)
        shown = self.tr("{shown} of {count} rows") if filters else ""
        self.count.setText(
            shown.format(shown=number(len(model.order)), count=number(model.layout.size))
        )
        self.view.empty_text = self.tr("No row matches the filter.") if filters else ""
        for action in self._period_actions:
            action.setEnabled(current.column() > 0)

    def _hint(self, line: int, column: int) -> str:
        declared, layout = self.model.declared(line, column), self.model.layout
        if note := self.model.note(line, column):
            return say(note)
        if declared is None and isinstance(layout, GridLayout):
            hint = self.tr("Names are changed and deleted on the {sheet} sheet.")
            return hint.format(sheet=say(Message(layout.source.name)))
        if declared is None or self.sheet is SETTINGS:
            return ""
        hint = self.model.meaning(column)
        if declared.refers or declared.holds is Holds.YES_NO:
            hint += " " + self.tr("Alt+Down opens the list.")
        return hint
