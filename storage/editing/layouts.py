"""A plant's sheets as rows and columns of cells: lists, grids by period, and the settings.

Rows count from 0 in the plant's order. A row that is not in the plant yet has a negative number.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import Any

from solver.messages import Message, Text
from solver.plant import Plant
from storage.editing.names import SOURCES
from storage.schema.columns import Column, Sheet
from storage.schema.sheets import DEMAND, SETTINGS
from storage.validate import Fault

Values = dict[int, dict[int, Any]]  # By row, then column. None is a blank.


@dataclass(frozen=True)
class Written:
    content: Any  # For the sheet's field of the plant.
    added: dict[int, int] = field(default_factory=dict)  # Where each new row now stands.


class Layout(ABC):
    key_columns: tuple[int, ...] = (0,)  # Those that tell one row from another.
    grows = False  # The planner can type a new row below the last.

    def __init__(self, plant: Plant, sheet: Sheet) -> None:
        self.plant = plant
        self.sheet = sheet
        self.content = getattr(plant, sheet.field)

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of rows."""

    @property
    @abstractmethod
    def titles(self) -> Sequence[Text]:
        """The columns' headings."""

    @abstractmethod
    def declared(self, row: int, column: int) -> Column | None:
        """What can be typed in a cell; None if nothing can."""

    @abstractmethod
    def value(self, row: int, column: int) -> Any:
        """Of a row that is in the plant."""

    @abstractmethod
    def write(self, values: Values) -> Written:
        """The sheet with these cells changed, unchecked."""

    @abstractmethod
    def cell_of(self, fault: Fault) -> tuple[int, int] | None:
        """Where a fault of this plant and sheet shows."""

    def keys(self) -> list[tuple[Any, ...]]:
        """What each row is known by, in this plant and in others."""
        columns = self.key_columns or range(len(self.titles))
        return list(zip(*map(self.values, columns), strict=True))

    def values(self, column: int) -> list[Any]:
        return [self.value(row, column) for row in range(self.size)]

    def _or_blank(self, column: Column, value: Any) -> Any:
        return self._blanks[column] if value is None else value

    @cached_property
    def _blanks(self) -> dict[Column, Any]:
        # A row without a name is refused, but the checks must be able to list it among the names.
        return {c: "" if c.field == "name" else self.sheet.blank(c) for c in self.sheet.columns}


class ListLayout(Layout):
    grows = True

    def __init__(self, plant: Plant, sheet: Sheet) -> None:
        super().__init__(plant, sheet)
        self._fields = [column.field for column in sheet.columns]
        self.key_columns = tuple(map(self._fields.index, sheet.key))

    @property
    def size(self) -> int:
        return len(self.content)

    @cached_property
    def titles(self) -> Sequence[Text]:
        return [Message(column.name) for column in self.sheet.columns]

    def declared(self, row: int, column: int) -> Column:
        return self.sheet.columns[column]

    def value(self, row: int, column: int) -> Any:
        return getattr(self.content[row], self._fields[column])

    def values(self, column: int) -> list[Any]:
        return list(map(attrgetter(self._fields[column]), self.content))

    def write(self, values: Values) -> Written:
        rows, added = list(self.content), {}
        blanks = {column.field: blank for column, blank in self._blanks.items()}
        for row, cells in values.items():
            typed = {
                self._fields[column]: self._or_blank(self.sheet.columns[column], value)
                for column, value in cells.items()
            }
            if row >= 0:
                rows[row] = replace(rows[row], **typed)
            else:
                added[row] = len(rows)
                rows.append(self.sheet.row_type(**blanks | typed))
        return Written(tuple(rows), added)

    def cell_of(self, fault: Fault) -> tuple[int, int] | None:
        if fault.row is None:
            return None
        return fault.row, self._fields.index(fault.field) if fault.field else 0


class GridLayout(Layout):
    """A row for every item or machine, whether it has figures or not, and a column a period.

    A new row comes only from pasting, and stays out of the plant until its name is a known one.
    """

    def __init__(self, plant: Plant, sheet: Sheet) -> None:
        super().__init__(plant, sheet)
        self._name, _, self._figure = sheet.columns
        self.source = SOURCES[self._name.field][0]  # The sheet that lists the rows' names.
        self.names = [row.name for row in getattr(plant, self.source.field)]
        self.periods = [period.name for period in plant.periods]

    @cached_property
    def _cells(self) -> dict[str, dict[str, Any]]:
        cells: dict[str, dict[str, Any]] = {name: {} for name in self.names}
        for row in self.content:
            cells[getattr(row, self._name.field)][row.period] = row
        return cells

    @property
    def size(self) -> int:
        return len(self.names)

    @cached_property
    def titles(self) -> Sequence[Text]:
        return [Message(self._name.name), *self.periods]

    def declared(self, row: int, column: int) -> Column | None:
        if column > 0:
            return self._figure
        return self._name if row < 0 else None

    def value(self, row: int, column: int) -> Any:
        if column == 0:
            return self.names[row]
        found = self._cells[self.names[row]].get(self.periods[column - 1])
        return found and getattr(found, self._figure.field)

    def write(self, values: Values) -> Written:
        cells, added = dict(self._cells), {}
        positions = {name: position for position, name in enumerate(self.names)}
        for row, typed in values.items():
            name = self.names[row] if row >= 0 else typed[0]
            if row < 0:
                added[row] = positions[name]
            own = dict(cells[name])
            for column, figure in typed.items():
                if column > 0:
                    period = self.periods[column - 1]
                    own[period] = self.sheet.row_type(name, period, figure)
                    # A workbook reads a demand of 0 as none, but a capacity of 0 is a limit.
                    if figure is None or (figure == 0 and self.sheet is DEMAND):
                        del own[period]
            cells[name] = {period: own[period] for period in self.periods if period in own}
        return Written(tuple(chain.from_iterable(own.values() for own in cells.values())), added)

    def cell_of(self, fault: Fault) -> tuple[int, int] | None:
        if fault.row is None:
            return None
        row = self.content[fault.row]
        rows, periods = self._positions
        name = getattr(row, self._name.field)
        known = name in rows and row.period in periods
        return (rows[name], periods[row.period] + 1) if known else None

    @cached_property
    def _positions(self) -> list[dict[str, int]]:
        return [{name: n for n, name in enumerate(names)} for names in (self.names, self.periods)]


class SettingsLayout(Layout):
    VALUE = 1

    @property
    def size(self) -> int:
        return len(self.sheet.columns)

    @property
    def titles(self) -> Sequence[Text]:
        return Message("Setting"), Message("Value"), Message("Meaning")

    def declared(self, row: int, column: int) -> Column | None:
        return self.sheet.columns[row] if column == self.VALUE else None

    def value(self, row: int, column: int) -> Any:
        setting = self.sheet.columns[row]
        return (Message(setting.name), getattr(self.content, setting.field), setting.help)[column]

    def write(self, values: Values) -> Written:
        typed = {self.sheet.columns[row]: cells[self.VALUE] for row, cells in values.items()}
        changes = {column.field: self._or_blank(column, value) for column, value in typed.items()}
        return Written(replace(self.content, **changes))

    def cell_of(self, fault: Fault) -> tuple[int, int] | None:
        if fault.field is None:
            return None
        return self.sheet.columns.index(self.sheet.column(fault.field)), self.VALUE


def layout_of(plant: Plant, sheet: Sheet) -> Layout:
    if sheet is SETTINGS:
        return SettingsLayout(plant, sheet)
    return GridLayout(plant, sheet) if sheet.by_period else ListLayout(plant, sheet)
