"""A file's sheets as rows of raw cells, whatever its format, and the limits on their size."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from openpyxl.utils import get_column_letter

from solver.messages import InputError, Message
from storage.cells.raw import Conventions, Raw

MOST_FILE_BYTES = 200 * 2**20
MOST_UNPACKED_BYTES = 1000 * 2**20
MOST_ROWS = 2_000_000
MOST_CELLS = 20_000_000

Area = tuple[int, int, int, int]  # Top and bottom row numbers, left and right positions.


@dataclass(eq=False)
class Grid:
    """Only rows with content are kept; `numbers` has the number that Excel shows beside each."""

    name: str
    hidden: bool = False
    rows: list[list[Raw]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    # Row index and position of the cells that took their content from a merged area.
    merged: set[tuple[int, int]] = field(default_factory=set)
    widths: list[int] = field(default_factory=list)  # In a CSV file: the fields on each line.

    def cell(self, index: int, position: int) -> Raw:
        row = self.rows[index]
        return row[position] if position < len(row) else None

    def place(self, index: int, position: int) -> str:
        return f"{self.name}!{get_column_letter(min(position + 1, 18278))}{self.numbers[index]}"


@dataclass(eq=False)
class Book:
    grids: list[Grid] = field(default_factory=list)
    day_zero: datetime = Conventions.day_zero
    is_text: bool = False  # A CSV file, which holds one table.
    warnings: list[Message] = field(default_factory=list)
    _rows: int = 0
    _cells: int = 0

    def add_grid(self, name: str, hidden: bool = False) -> Grid:
        self.grids.append(Grid(name.strip(), hidden))
        return self.grids[-1]

    def add_row(self, grid: Grid, number: int, row: list[Raw]) -> None:
        """Empty cells must be None."""
        while row and row[-1] is None:
            row.pop()
        if row:
            grid.rows.append(row)
            grid.numbers.append(number)
            self._rows += 1
            self._count(len(row))

    def merge(self, grid: Grid, areas: Iterable[Area]) -> None:
        """Repeat each merged cell over its area, in the rows that have other content."""
        for top, bottom, left, right in areas:
            first = bisect_left(grid.numbers, top)
            if first == len(grid.rows) or grid.numbers[first] != top:
                continue
            content = grid.cell(first, left)
            if content is None:
                continue
            for index in range(first, bisect_left(grid.numbers, bottom + 1)):
                row = grid.rows[index]
                self._count(right + 1 - left)
                row.extend([None] * (right + 1 - len(row)))
                row[left : right + 1] = [content] * (right + 1 - left)
                grid.merged.update((index, position) for position in range(left, right + 1))
            grid.merged.discard((first, left))

    def _count(self, cells: int) -> None:
        self._cells += cells
        if self._rows > MOST_ROWS or self._cells > MOST_CELLS:
            raise too_many_rows()


def too_many_rows() -> InputError:
    return InputError(
        Message(
            "It has more than {rows} rows or {cells} cells, which is the most that can be "
            "imported. Remove the sheets and rows that the plan does not need.",
            rows=MOST_ROWS,
            cells=MOST_CELLS,
        )
    )
