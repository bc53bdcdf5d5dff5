"""Every scenario's figures in one table, with the difference between two of them."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont

from solver.calendar import minutes_between
from solver.kind import kind_named
from solver.messages import Message
from solver.report import Cell, Figure, Heading, Table, Unit
from solver.result import Result
from ui.tables.cell_view import DISPLAY, TOOLTIP, Index
from ui.tables.report_table import ReportModel
from ui.text import number, say, show, tooltip
from ui.theme import colours

STATE, OBJECTIVE = 0, 1  # Rows.


class FiguresModel(ReportModel):
    """Here a row has the unit, not a column. The last two columns are the differences."""

    def __init__(self) -> None:
        super().__init__()
        self._figures: list[Figure] = []
        self._valid: list[bool] = []
        self._both_valid = False

    def compare(
        self, names: Sequence[str], results: Sequence[Result | Message], before: int, after: int
    ) -> Table:
        """The table to show. In place of a result, a message says why there is none."""
        by_scenario = [_figures(result) for result in results]
        state = Figure(Message("Plan"), None, "text")
        self._figures = [state, *_merged(by_scenario)]
        self._valid = [isinstance(each, Result) and each.evaluation.valid for each in results]
        self._both_valid = self._valid[before] and self._valid[after]
        rows: list[tuple[Cell, ...]] = [(state.label, *map(_state, results), None, None)]
        for figure in self._figures[1:]:
            values = [_value(figure, own) for own in by_scenario]
            rows.append(
                (figure.label, *values, *_difference(figure, values[before], values[after]))
            )
        headings = (
            Heading(Message("Figure")),
            *(Heading(name, "number") for name in names),
            Heading(Message("Difference"), "number"),
            Heading(Message("In %"), "percent"),
        )
        return Table(Message("Figures"), headings, tuple(rows))

    def unit(self, row: int, column: int) -> Unit:
        if column == self.columnCount() - 1:
            return "percent"
        unit = self._figures[row].unit
        return "minutes" if unit == "clock" and self._is_difference(column) else unit

    def text(self, row: int, column: int) -> str:
        cell, text = self.cell(row, column), super().text(row, column)
        if not (self._is_difference(column) and isinstance(cell, float)):
            return text
        if self._is_slight(row, column):
            if column == self.columnCount() - 1:
                return ""
            return self.tr("same") if abs(cell) < 1e-6 else self.tr("about the same")
        if self._figures[row].unit == "percent":
            text = self.tr("{change} points").format(change=number(round(cell * 100, 1)))
        return "+" + text if cell > 0 else text

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        row, column = index.row(), index.column()
        if role == Qt.ItemDataRole.ForegroundRole:
            colour = self._colour(row, column)
            return colour and QColor(colour)
        if role == Qt.ItemDataRole.FontRole and row == OBJECTIVE:
            font = QFont()
            font.setBold(True)
            return font
        if role == TOOLTIP and (hint := self._figures[row].hint):
            return tooltip(say(hint))
        return super().data(index, role)

    def _is_difference(self, column: int) -> bool:
        return column >= self.columnCount() - 2

    def _is_slight(self, row: int, column: int) -> bool:
        return super().text(row, column) == show(0.0, self.unit(row, column))

    def _colour(self, row: int, column: int) -> str | None:
        if not self._is_difference(column):
            flawed = row == STATE and column > 0 and not self._valid[column - 1]
            return colours().warning if flawed else None
        cell = self.cell(row, column)
        if not isinstance(cell, float) or self._is_slight(row, column):
            return colours().muted
        # Lower is better only for the objective, and only between plans that can be run.
        if row == OBJECTIVE and self._both_valid:
            return colours().good if cell < 0 else colours().danger
        return None


def _figures(result: Result | Message) -> dict[Message, Figure] | None:
    if not isinstance(result, Result):
        return None
    figures = kind_named(result.kind).figures(result.plant, result.evaluation)
    return {figure.label: figure for figure in figures}


def _merged(by_scenario: Sequence[dict[Message, Figure] | None]) -> list[Figure]:
    """One figure of each label. One that only some scenarios have follows its neighbour there."""
    merged: list[Figure] = []
    for own in by_scenario:
        position = 0
        for label, figure in (own or {}).items():
            labels = [each.label for each in merged]
            if label in labels:
                position = labels.index(label)
            else:
                merged.insert(position, figure)
            position += 1
    return merged


def _value(figure: Figure, own: dict[Message, Figure] | None) -> Cell:
    if own is None:
        return None
    if figure.label in own:
        return own[figure.label].value
    # A kind leaves out the costs and shortages that a plan does not have.
    return 0.0 if figure.unit in ("cost", "count", "number") else None


def _difference(figure: Figure, before: Cell, after: Cell) -> tuple[Cell, Cell]:
    if isinstance(before, datetime) and isinstance(after, datetime):
        return minutes_between(before, after), None
    if not (isinstance(before, float | int) and isinstance(after, float | int)):
        return None, None
    change = float(after - before)
    return change, change / abs(before) if before and figure.unit != "percent" else None


def _state(result: Result | Message) -> Message:
    if not isinstance(result, Result):
        return result
    broken = result.evaluation.broken_rules
    if broken == 1:
        return Message("Breaks a rule")
    if broken:
        return Message("Breaks {count} rules", count=broken)
    states = {"short": Message("Falls short"), "optimal": Message("Best possible")}
    return states.get(result.status, Message("Valid"))
