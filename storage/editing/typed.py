"""From the text in a cell to its value, by the same rules as in a workbook."""

from datetime import datetime
from functools import cache
from typing import Any

from solver.plant import Plant
from storage.cells import Conventions, parse
from storage.cells.names import Names
from storage.editing.names import listed_sort, names
from storage.schema.columns import Column, Holds
from storage.workbook.records.moments import meant_moment, working_minutes


class TypedReader:
    def __init__(self, plant: Plant, conventions: Conventions) -> None:
        self._plant = plant
        self._conventions = conventions
        # A pasted column repeats few texts.
        self.read = cache(self._read)
        self.names = cache(self._names)

    def _read(self, column: Column, text: str) -> Any:
        """None for a blank. Raises InputError."""
        value = parse(column, text, self._conventions)
        sort = listed_sort(column)
        if value is not None and sort:
            return self.names(sort).find(value) or value
        if column.holds is Holds.MOMENT and isinstance(value, datetime):
            moment = meant_moment(self._plant, column, value, text)
            return working_minutes(self._plant, [moment])[0]
        return value

    def _names(self, sort: str) -> Names:
        return Names(names(self._plant, sort))
