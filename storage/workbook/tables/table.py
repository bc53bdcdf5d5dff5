"""A table found in a grid: where its header is, and what each of its columns holds."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from storage.cells.raw import Raw, as_text
from storage.cells.units import NO_UNIT, Unit
from storage.schema.columns import Column, Sheet
from storage.workbook.formats.grid import Grid


@dataclass(eq=False)
class Heading:
    position: int
    raw: Raw
    text: str
    column: Column | None = None
    unit: Unit = NO_UNIT
    by_hand: bool = False


@dataclass(eq=False)
class Table:
    """A list has only `headings`. A grid also has a column `across` for each of some names.

    The headers across belong to `across_column`, and the cells beneath them to their own `column`.
    """

    grid: Grid
    sheet: Sheet
    header: int  # Index of the header row.
    body: int  # Index of the first row beneath it.
    headings: list[Heading] = field(default_factory=list)
    across: list[Heading] = field(default_factory=list)
    across_column: Column | None = None
    ignored: list[Heading] = field(default_factory=list)
    machine: str | None = None  # For every row, from the sheet's name.
    only_stock: bool = False  # It adds Initial stock to items that are listed elsewhere.
    usable: bool = True
    rows: int = 0  # Rows read.
    skipped: set[int] = field(default_factory=set)  # Totals and remarks.

    @property
    def source(self) -> str:
        return self.grid.name

    def heading(self, name: str) -> Heading | None:
        return next((h for h in self.headings if h.column and h.column.field == name), None)

    def fields(self) -> set[str]:
        columns = [h.column for h in (*self.headings, *self.across)] + [self.across_column]
        return {c.field for c in columns if c} | ({"machine"} if self.machine else set())

    def place(self, heading: Heading) -> str:
        return self.grid.place(self.header, heading.position)

    def cells(self, heading: Heading, most: int | None = None) -> Iterator[Raw]:
        """What is filled in beneath a heading, in the first `most` rows."""
        position = heading.position
        for row in self.grid.rows[self.body : self.body + most if most else None]:
            if position < len(row) and row[position] is not None:
                yield row[position]

    def names(self, name: str) -> list[str]:
        """The names given for a field, whether down a column or across."""
        if self.across_column and self.across_column.field == name:
            return [heading.text for heading in self.across]
        heading = self.heading(name)
        return list(dict.fromkeys(map(as_text, self.cells(heading)))) if heading else []
