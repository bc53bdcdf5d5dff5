"""Settles `1.234` and `03/04/2027` from the cells that can be read in only one way."""

from collections.abc import Callable, Iterable

from solver.messages import Message
from storage.cells.dates import date_order_shown
from storage.cells.numbers import decimal_mark_shown
from storage.cells.raw import Conventions, Raw
from storage.schema import sheets
from storage.schema.columns import Column, Holds
from storage.schema.vocabulary import tidy
from storage.workbook.choices import DECIMAL_MARKS, ImportChoices
from storage.workbook.formats.grid import Book
from storage.workbook.notes import Notes
from storage.workbook.progress import ImportProgress
from storage.workbook.tables.table import Heading, Table

_NUMBERS = (Holds.NUMBER, Holds.COUNT, Holds.MINUTES, Holds.MOMENT, Holds.SHARE)


def _shown(cells: Iterable[Raw], proof: Callable[[str], str | None]) -> set[str]:
    typed = {cell for cell in cells if isinstance(cell, str)}
    return {shown for text in typed if (shown := proof(tidy(text)))}


def _only(shown: set[str]) -> str | None:
    return next(iter(shown)) if len(shown) == 1 else None


def _holds_dates(column: Column | None) -> bool:
    return column is not None and (
        column.holds in (Holds.DATE, Holds.MOMENT) or column.name == "Period"
    )


class Evidence:
    """The planner's choice holds first, then what the column shows, then the whole file."""

    def __init__(
        self, book: Book, tables: list[Table], choices: ImportChoices, progress: ImportProgress
    ) -> None:
        self._chosen = Conventions(
            DECIMAL_MARKS.get(choices.decimal or ""), choices.dates, book.day_zero
        )
        self._marks: dict[Heading | Table, set[str]] = {}
        self._orders: dict[Heading | Table, set[str]] = {}
        for table in tables:
            if _holds_dates(table.across_column):
                self._orders[table] = _shown((h.raw for h in table.across), date_order_shown)
            for heading in (*table.headings, *table.across):
                progress(0)
                anything = table.sheet is sheets.SETTINGS
                if anything or (heading.column and heading.column.holds in _NUMBERS):
                    self._marks[heading] = _shown(table.cells(heading), decimal_mark_shown)
                if anything or _holds_dates(heading.column):
                    self._orders[heading] = _shown(table.cells(heading), date_order_shown)
        self._mark = _only(set().union(*self._marks.values()))
        self._order = _only(set().union(*self._orders.values()))

    def of(self, where: Heading | Table) -> Conventions:
        """For the cells beneath a heading, or for the headers across a table."""
        return Conventions(
            self._chosen.decimal or _only(self._marks.get(where, set())) or self._mark,
            self._chosen.dates or _only(self._orders.get(where, set())) or self._order,
            self._chosen.day_zero,
        )

    def note_contradictions(self, notes: Notes) -> None:
        """A choice remembered from another file may not suit this one."""
        if self._mark and self._chosen.decimal not in (None, self._mark):
            problem = Message(
                "The file's own numbers use another decimal mark than the one chosen."
            )
            notes.warnings[problem] = None
        if self._order and self._chosen.dates not in (None, self._order):
            problem = Message("The file's own dates order day and month otherwise than was chosen.")
            notes.warnings[problem] = None
