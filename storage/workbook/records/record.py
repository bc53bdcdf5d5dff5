"""A row of the plant on its way in, which still knows the cells it came from."""

from dataclasses import dataclass
from typing import Any

from solver.messages import Message
from storage.cells.raw import Raw
from storage.schema.columns import Sheet
from storage.workbook.notes import Place
from storage.workbook.tables.table import Heading, Table


@dataclass(slots=True, eq=False)
class Record:
    table: Table | None  # None: a row that the project already has.
    index: int
    values: dict[str, Any]  # By field. None is a blank cell; a missing field had no column.
    across: Heading | None = None  # In a grid: the column it stands in.
    faulty: bool = False  # A cell could not be read, and that has been reported.
    lent: dict[str, "Record"] | None = None  # Fields that other records filled in.

    def position(self, field: str | None) -> int | None:
        if self.table is None:
            return None
        heading = self.table.heading(field or "")
        if heading and not (self.across and self.across.column is heading.column):
            return heading.position
        first = min(self.table.headings, key=lambda h: h.position, default=None)
        return (self.across or first or Heading(0, "", "")).position

    def raw(self, field: str) -> Raw:
        position = self.position(field)
        return (
            self.table.grid.cell(self.index, position)
            if self.table and position is not None
            else None
        )

    def place(self, sheet: Sheet, field: str | None = None) -> Place:
        if self.lent and field in self.lent:
            return self.lent[field].place(sheet, field)
        table, position = self.table, self.position(field)
        if table is None or position is None:
            return Message(
                "{sheet} in the project, row {row}", sheet=sheet.name, row=str(self.index + 1)
            )
        in_header = table.across_column is not None and table.across_column.field == field
        return table.grid.place(table.header if in_header else self.index, position)

    def borrow(self, field: str, other: "Record") -> None:
        self.values[field] = other.values[field]
        self.lent = (self.lent or {}) | {field: other}
        self.faulty |= other.faulty


Records = dict[Sheet, list[Record]]
