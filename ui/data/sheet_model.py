"""One sheet of the plant as a table: its rows, the drafts on top of them, and a row to add to."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from solver.messages import Message
from storage.editing.drafts import Draft, Place, first_free_row
from storage.editing.layouts import SettingsLayout, layout_of
from storage.editing.settling import Added
from storage.schema.columns import Column, Holds, Sheet
from ui.data.cell_text import exact_text, shown_text
from ui.data.plant_editor import PlantEditor
from ui.data.sheet_rows import Arrangement
from ui.tables.cell_view import ALIGNMENT, DISPLAY, LEFT, RIGHT, ROOT, TOOLTIP, CellModel, Index
from ui.tables.clipboard import Words
from ui.text import say, show, tooltip
from ui.theme import blend, colours
from ui.widgets.icons import icon

EDIT = Qt.ItemDataRole.EditRole
FOREGROUND = Qt.ItemDataRole.ForegroundRole
BACKGROUND = Qt.ItemDataRole.BackgroundRole
DECORATION = Qt.ItemDataRole.DecorationRole
ROLES = frozenset(map(int, (DISPLAY, EDIT, ALIGNMENT, TOOLTIP, FOREGROUND, BACKGROUND, DECORATION)))
READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
EDITABLE = READ_ONLY | Qt.ItemFlag.ItemIsEditable
FIGURES = (Holds.NUMBER, Holds.COUNT, Holds.MINUTES, Holds.MOMENT, Holds.SHARE)


class SheetModel(CellModel):
    """A `line` is a row of the view; a `row` is the layout's number for it."""

    def __init__(self, editor: PlantEditor, sheet: Sheet) -> None:
        super().__init__()
        self.editor = editor
        self.sheet = sheet
        self.arrangement = Arrangement()
        self.layout = layout_of(editor.plant, sheet)
        self.order: list[int] = []
        self._drafts: dict[tuple[int, int], Draft] = {}
        self._doubts: Mapping[tuple[int, int], Message] = {}
        self._icons = icon("broken", "danger"), icon("short", "warning")
        self.arrange()

    def arrange(self) -> None:
        """Sort and filter afresh. An edit does not, so that no row jumps from under the cursor."""
        self.beginResetModel()
        self._load()
        self.order = self.arrangement.rows(self.layout) + self._new_rows()
        self.endResetModel()

    def follow(self, added: Added | None) -> None:
        if added is None and (self.arrangement.filters or self.arrangement.sorted_by >= 0):
            self.arrange()
            return
        added = added or {}
        before, new_before = self.layout, self._new_rows()
        after = layout_of(self.editor.plant, self.sheet)
        placed = {row: position for (sheet, row), position in added.items() if sheet is self.sheet}
        waiting = {place.row for place in self.editor.drafts if place.sheet is self.sheet}
        rows_stay = after.size == before.size + len(placed) * after.grows and all(
            row in waiting or (row in placed and after.grows) for row in new_before
        )
        if not rows_stay or len(after.titles) != len(before.titles):
            self.arrange()
            return
        self._load()
        self.order = [placed.get(row, row) for row in self.order] if placed else self.order
        known = set(new_before)
        fresh = sorted({*placed, *self._new_rows()} - known, reverse=True)
        if fresh := [placed.get(row, row) for row in fresh if after.grows or row not in placed]:
            # The line that was typed in becomes the first new row; the blank one moves down.
            self.beginInsertRows(ROOT, self.rowCount(), self.rowCount() + len(fresh) - 1)
            self.order = self.order + fresh
            self.endInsertRows()
        self._repaint()

    def set_doubts(self, doubts: Mapping[tuple[int, int], Message]) -> None:
        self._doubts = doubts
        self._repaint()

    def row_at(self, line: int) -> int:
        return self.order[line] if line < len(self.order) else first_free_row(self.editor.drafts)

    def declared(self, line: int, column: int) -> Column | None:
        return self.layout.declared(self.order[line] if line < len(self.order) else -1, column)

    def note(self, line: int, column: int) -> Message | None:
        """What is wrong with a cell, or doubtful."""
        cell = (self.row_at(line), column)
        draft = self._drafts.get(cell)
        return draft.problem if draft else self._doubts.get(cell)

    def meaning(self, column: int) -> str:
        declared = self.layout.declared(-1, column)
        assert declared is not None
        text = f"{say(Message(declared.name))}: {say(declared.help)}"
        period = self.layout.plant.periods[column - 1] if self.sheet.by_period and column else None
        if period is not None and period.start is not None:
            dates = self.tr("{period} runs from {start} to {end}.")
            text += " " + dates.format(
                period=period.name, start=show(period.start), end=show(period.end)
            )
        return text

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order) + self.layout.grows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.layout.titles)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE if self.declared(index.row(), index.column()) else READ_ONLY

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in ROLES:
            return None
        line, column = index.row(), index.column()
        if role == ALIGNMENT:
            return self._alignment(column)
        if role == EDIT:
            return str(self.copy_text(line, column))
        if line == len(self.order):
            return self._blank_line(column, role)
        row = self.order[line]
        if (row, column) in self._drafts or (row, column) in self._doubts or row < 0:
            marked = self._marked(row, column, role)
            if marked is not None or row < 0:
                return marked
        if role == DISPLAY:
            value = self.layout.value(row, column)
            return str(shown_text(self.layout.plant, self.layout.declared(row, column), value))
        if role == FOREGROUND and self._is_faint(row, column):
            return QColor(colours().muted)
        return None

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        line, column = index.row(), index.column()
        if role != EDIT or value == self.copy_text(line, column):
            return False
        place = Place(self.sheet, self.row_at(line), column)
        self.editor.type(self._label(place, value), {place: value})
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role not in ROLES:
            return None
        if orientation == Qt.Orientation.Vertical:
            if role != DISPLAY:
                return RIGHT if role == ALIGNMENT else None
            row = self.order[section] if section < len(self.order) else None
            return "+" if row is None else "!" if row < 0 else str(row + 1)
        if section >= len(self.layout.titles):
            return None
        if role == DISPLAY:
            return self._heading(section)
        if role == TOOLTIP and not isinstance(self.layout, SettingsLayout):
            return tooltip(self.meaning(section))
        return self._alignment(section) if role == ALIGNMENT else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        if column >= 0 or self.arrangement.sorted_by >= 0:
            self.arrangement.sorted_by = column
            self.arrangement.descending = order == Qt.SortOrder.DescendingOrder
            self.arrange()

    def copy_text(self, row: int, column: int) -> str:
        if row == len(self.order):
            return ""
        own = self.order[row]
        if draft := self._drafts.get((own, column)):
            return draft.text
        return exact_text(self.layout, own, column) if own >= 0 else ""

    def copy_column(self, rows: list[int], column: int) -> list[str]:
        if self._drafts or isinstance(self.layout, SettingsLayout):
            return super().copy_column(rows, column)
        # A long column repeats few values, so each is put into words once.
        values, order = self.layout.values(column), self.order
        places = {value: row for row, value in enumerate(values)}
        spell = cache(lambda value: exact_text(self.layout, places[value], column))
        return [spell(values[order[line]]) if line < len(order) else "" for line in rows]

    def copy_heading(self, column: int) -> str:
        return Words(say(self.layout.titles[column]))

    def _load(self) -> None:
        if self.layout.plant is not self.editor.plant:
            self.layout = layout_of(self.editor.plant, self.sheet)
            self._doubts = {}
        drafts = self.editor.drafts.items()
        self._drafts = {(at.row, at.column): d for at, d in drafts if at.sheet is self.sheet}

    def _new_rows(self) -> list[int]:
        return sorted({row for row, _ in self._drafts if row < 0}, reverse=True)

    def _repaint(self) -> None:
        if self.rowCount():
            last = self.index(self.rowCount() - 1, self.columnCount() - 1)
            self.dataChanged.emit(self.index(0, 0), last)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, last.row())
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)

    def _heading(self, column: int) -> str:
        title = str(self.copy_heading(column))
        if self.layout.grows and self.sheet.columns[column].holds is Holds.MINUTES:
            title = self.tr("{column} (min)").format(column=title)
        if str(self.layout.titles[column]) in self.arrangement.only:
            title = self.tr("{column} (filtered)").format(column=title)
        return title

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        if isinstance(self.layout, SettingsLayout):
            return LEFT
        declared = self.layout.declared(-1, column)
        return RIGHT if declared and declared.holds in FIGURES else LEFT

    def _is_faint(self, row: int, column: int) -> bool:
        """Zeros and explanations step back, so that the figures that matter stand out."""
        if isinstance(self.layout, SettingsLayout):
            return column > self.layout.VALUE
        return self.layout.value(row, column) == 0 and not self.sheet.by_period

    def _blank_line(self, column: int, role: int) -> Any:
        if column == 0 and role == DISPLAY:
            return self.tr("New row…")
        return QColor(colours().muted) if role == FOREGROUND else None

    def _marked(self, row: int, column: int, role: int) -> Any:
        draft = self._drafts.get((row, column))
        note = draft.problem if draft else self._doubts.get((row, column))
        if role == DISPLAY:
            return draft.text if draft else None
        if role == BACKGROUND:
            theme = colours()
            tone = theme.danger if draft and note else theme.warning
            return QColor(blend(theme.background, tone, 0.2 if draft and note else 0.12))
        if role == FOREGROUND:
            return QColor(colours().text)
        if note is None:
            return None
        if role == DECORATION:
            return self._icons[draft is None]
        return tooltip(say(note)) if role == TOOLTIP else None

    def _label(self, place: Place, text: str) -> str:
        sheet, row, column = say(Message(self.sheet.name)), place.row, place.column
        if row < 0:
            return self.tr("Add a row to {sheet}").format(sheet=sheet)
        layout, title = self.layout, self.copy_heading(column)
        keys = [exact_text(layout, row, key) for key in layout.key_columns]
        name = ", ".join(filter(None, keys)) or sheet
        if isinstance(layout, SettingsLayout):
            return self.tr("Change {setting}").format(setting=name)
        if self.sheet.key == ("name",) and column == 0:
            return self.tr("Rename {old} to {new}").format(old=name, new=text)
        if self.sheet.by_period:
            label = self.tr("Change {sheet} of {name} in {period}")
            return label.format(sheet=sheet, name=name, period=title)
        return self.tr("Change {column} of {name}").format(column=title, name=name)
