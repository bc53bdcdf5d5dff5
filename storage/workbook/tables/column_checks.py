"""Reports a table's missing columns, units that do not fit, and columns that were ignored."""

from solver.messages import Message
from storage.cells.raw import as_text
from storage.cells.units import TIMED, read_unit, unit_problem
from storage.schema import sheets
from storage.schema.columns import Column, Holds
from storage.schema.vocabulary import fold, words
from storage.validate.fault import suggest
from storage.workbook.notes import Notes
from storage.workbook.tables.headers import is_note, likely_column
from storage.workbook.tables.layout import columns_of
from storage.workbook.tables.matrices import holds_numbers
from storage.workbook.tables.table import Heading, Table


def check_columns(table: Table, alike: list[Table], is_extract: bool, notes: Notes) -> None:
    """`alike` are all the file's tables for this sheet. An unusable table is marked so."""
    _check_units(table, notes)
    absent = tuple(c for c in columns_of(table.sheet) if c.field not in table.fields())
    likely = {h: likely_column(h.text, table.sheet, absent) for h in table.ignored if h.text}
    for column in absent:
        if _is_needed(column, table, alike, is_extract):
            slip = next((heading for heading in likely if likely[heading] is column), None)
            problem = Message("The table has no {column} column.", column=column.name)
            if slip:
                problem = Message("{problem} Is it “{text}”?", problem=problem, text=slip.text)
            notes.error(table.place(slip or _first(table)), problem)
            table.usable = False
    for heading in table.ignored:
        if table.usable and not heading.by_hand:
            _note_ignored(table, heading, likely.get(heading), notes)


def _check_units(table: Table, notes: Notes) -> None:
    for heading in (*table.headings, *table.across):
        assert heading.column is not None
        if problem := unit_problem(heading.column, heading.unit):
            notes.error(table.place(heading), problem)
            table.usable = False
        elif heading.column.holds is Holds.NUMBER and not heading.unit.known:
            problem = Message(
                "“{unit}” was not understood, and is ignored.", unit=heading.unit.text
            )
            notes.warn(table.place(heading), problem)


def _is_needed(column: Column, table: Table, alike: list[Table], is_extract: bool) -> bool:
    sheet = table.sheet
    if column.field in sheet.key or sheet.by_period:
        return column.required
    if table.only_stock:
        return column.field == "initial_stock"
    start = table.heading("start")
    if sheet is sheets.DOWNTIME and start and fold(start.text) in words("date"):
        return False  # A list of holidays.
    # Rows that have a key can take the rest from another table, or from the project.
    elsewhere = is_extract or any(column.field in other.fields() for other in alike)
    return column.required and not (sheet.key and elsewhere)


def _first(table: Table) -> Heading:
    every = (*table.headings, *table.across, *table.ignored)
    return min(every, default=Heading(0, None, ""), key=lambda h: (not h.text, h.position))


def _note_ignored(table: Table, heading: Heading, likely: Column | None, notes: Notes) -> None:
    if _gives_units(table, heading):
        problem = Message(
            "This column seems to give units of time. Put the unit in the header, as in "
            "“Setup time (h)”, or beside each number."
        )
        notes.error(table.place(heading), problem)
    elif not is_note(heading.text) and (likely or holds_numbers(table, heading)):
        problem = Message("The column “{text}” was ignored.", text=heading.text)
        if not heading.text:
            problem = Message("This column holds numbers but has no header, so it was ignored.")
        notes.warn(table.place(heading), suggest(problem, likely.name if likely else None))


def _gives_units(table: Table, heading: Heading) -> bool:
    """Whether the column would turn minutes into something else. Sizes S, M and L would not."""
    timed = table.sheet is sheets.SETTINGS or any(
        h.column and h.column.holds in TIMED and not h.unit.text
        for h in (*table.headings, *table.across)
    )
    texts = {as_text(cell) for cell in table.cells(heading, 1000)} - {"-"} if timed else ()
    units = [read_unit(text[:30]) for text in texts]
    timely = [unit for unit in units if unit.known and (unit.minutes or unit.is_speed)]
    mostly = 2 * len(timely) > len(units) or table.sheet is sheets.SETTINGS
    return mostly and any(unit.minutes != 1 for unit in timely)
