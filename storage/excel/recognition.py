"""Which of a file's sheets hold which tables, and what to say about all that is passed over."""

import re
from dataclasses import replace
from pathlib import PurePath

from solver.messages import Message
from solver.plant import Plant
from storage import sheets
from storage.cells.raw import as_text
from storage.cells.units import TIMED, read_unit, unit_problem
from storage.columns import Holds
from storage.excel import layout, matrices
from storage.excel.choices import IGNORE, ImportChoices
from storage.excel.grid import Book, Grid
from storage.excel.headers import is_note, is_plain_total, likely_column
from storage.excel.matrices import Known
from storage.excel.names import Names
from storage.excel.notes import Notes, suggest
from storage.excel.period_labels import looks_like_period
from storage.excel.table import Heading, Table
from storage.excel.titles import Title, likely_title, read_title
from storage.vocabulary import fold

_FROM_TO = (sheets.CHANGEOVERS, sheets.TANK_CHANGEOVERS)


def recognise(book: Book, choices: ImportChoices, base: Plant | None, notes: Notes) -> list[Table]:
    known = Known()
    if base is not None:
        lists = base.items, base.machines, base.periods
        known = Known(*(Names(row.name for row in rows) for rows in lists))
    by_hand = {fold(name): title for name, title in choices.sheets.items()}
    names = {grid: by_hand.get(fold(grid.name), grid.name) for grid in book.grids if grid.rows}
    if book.is_text:
        names = {grid: choices.table or name for grid, name in names.items()}
    tables: dict[Grid, Table] = {}
    # The sheets that list names go first, as those names help to read the others.
    for first in sheets.MACHINES, sheets.ITEMS, sheets.PERIODS, None:
        for grid, name in names.items():
            title = None if grid in tables or name == IGNORE else read_title(name, known.machine)
            if (
                book.is_text
                and not first
                and not title
                and grid not in tables
                and name == grid.name
            ):
                title = _title_of_text(grid, choices, known, notes)
            if title and first in (None, title.sheet):
                tables[grid] = _table(grid, title, choices, known, notes)
        listed = [n for t in tables.values() if t.sheet is first for n in t.names("name")]
        if first and listed:
            setattr(
                known,
                first.columns[0].name.lower(),
                Names(n for n in listed if not is_plain_total(n)),
            )
    for grid, name in names.items():
        if grid not in tables and name != IGNORE and not (book.is_text or is_note(name)):
            _note_unknown_sheet(grid, name, choices, known, notes)
    found = [tables[grid] for grid in names if grid in tables]
    for table in found:
        _check_columns(table, [other for other in found if other.sheet is table.sheet], book, notes)
        if table.grid.hidden:
            notes.warn(table.source, Message("This sheet is hidden, but was read."))
    return found


def _table(grid: Grid, title: Title, choices: ImportChoices, known: Known, notes: Notes) -> Table:
    matcher = layout.Matcher(title.sheet, choices)
    if title.sheet is sheets.SETTINGS:
        return layout.lay_out_settings(grid, matcher, notes)
    header = layout.find_header(grid, matcher)
    corner = None
    if title.sheet in _FROM_TO:
        listed = layout.lay_out(grid, title, header, matcher, Notes()).fields()
        if len(listed - {"machine"}) < 2:
            corner = matrices.find_from_to(grid)
        if not corner and not listed & {"before", "after"} and title.measure and not title.machine:
            # "Setup times" may just as well be a grid of items by machine.
            measure = sheets.RATES.column(f"setup_{title.measure.field}")
            rates = replace(title, sheet=sheets.RATES, measure=measure)
            if _table(grid, rates, choices, known, Notes()).across:
                return _table(grid, rates, choices, known, notes)
    table = layout.lay_out(grid, title, corner[0] if corner else header, matcher, notes)
    if corner:
        matrices.spread_from_to(table, corner[1], title, known, matcher, notes)
    elif title.sheet.by_period:
        matrices.spread_periods(table, known, matcher)
    elif title.sheet is sheets.RATES:
        matrices.spread_rates(table, title, known, matcher, notes)
    elif title.sheet is sheets.ITEMS and title.measure:
        table.only_stock = True
        for heading in table.ignored:
            quantity = layout.Matcher(sheets.JOBS, choices)(heading.text)
            if quantity and quantity.column.field == "quantity" and len(table.headings) == 1:
                heading.column, heading.unit = title.measure, quantity.unit
                table.headings.append(heading)
        table.ignored = [heading for heading in table.ignored if heading.column is None]
    layout.apply_sheet_unit(table, title, notes)
    return table


def _fitting(grid: Grid, choices: ImportChoices, known: Known) -> list[Title]:
    """The tables whose required headers the grid has, and that use most of its columns."""
    used = {}
    for sheet in sheets.SHEETS:
        table = _table(grid, Title(sheet), choices, known, Notes())
        required = {column.field for column in layout.columns_of(sheet) if column.required}
        periods = not sheet.by_period or all(
            looks_like_period(h.raw) or known.period.find(h.text) or table.heading("period")
            for h in table.across
        )
        if required <= table.fields() and periods and len(table.fields()) > 1:
            used[sheet] = len(table.headings) + len(table.across)
    return [Title(sheet) for sheet, count in used.items() if count == max(used.values())]


def _title_of_text(grid: Grid, choices: ImportChoices, known: Known, notes: Notes) -> Title | None:
    """A CSV file's table: by its name without any date, else by its headers."""
    stem = PurePath(grid.name).stem
    undated = re.sub(r"[\d()]+", " ", stem).strip(" _-.")
    named = read_title(stem, known.machine) or read_title(undated, known.machine)
    fitting = _fitting(grid, choices, known)
    if named or len(fitting) == 1:
        return named or fitting[0]
    problem = Message(
        "Neither its name nor its headers tell which table this file replaces. Choose the table; "
        "on the command line, write it as in --csv Demand=FILE."
    )
    notes.error(grid.name, problem)
    return None


def _note_unknown_sheet(
    grid: Grid, name: str, choices: ImportChoices, known: Known, notes: Notes
) -> None:
    likely = likely_title(name, known.machine)
    likely = likely or next((title.sheet.name for title in _fitting(grid, choices, known)), None)
    if likely:
        problem = Message("The sheet's name is not known, so it was ignored.")
        notes.warn(grid.name, suggest(problem, likely))


def _check_columns(table: Table, alike: list[Table], book: Book, notes: Notes) -> None:
    columns = layout.columns_of(table.sheet)
    for heading in (*table.headings, *table.across):
        problem = heading.column and unit_problem(heading.column, heading.unit)
        if problem:
            notes.error(table.place(heading), problem)
            table.usable = False
        elif heading.column and heading.column.holds is Holds.NUMBER and not heading.unit.known:
            problem = Message(
                "“{unit}” was not understood, and is ignored.", unit=heading.unit.text
            )
            notes.warn(table.place(heading), problem)
    elsewhere = {name for other in alike for name in other.fields()} - set(table.sheet.key)
    absent = tuple(column for column in columns if column.field not in table.fields())
    likely = {h: likely_column(h.text, table.sheet, absent) for h in table.ignored if h.text}
    for column in absent:
        needed = column.required and column.field not in elsewhere
        if book.is_text and column.field not in table.sheet.key and not table.sheet.by_period:
            needed = needed and not table.sheet.key  # The project has the other columns.
        if needed or (table.only_stock and column.field == "initial_stock"):
            slip = next((heading for heading in likely if likely[heading] is column), None)
            problem = Message("The table has no {column} column.", column=column.name)
            if slip:
                problem = Message("{problem} Is it “{text}”?", problem=problem, text=slip.text)
            notes.error(table.place(slip or _first(table)), problem)
            table.usable = False
    for heading in table.ignored:
        if not heading.by_hand and table.usable:
            meant = None if is_note(heading.text) else likely.get(heading)
            _note_ignored(table, heading, meant.name if meant else None, notes)


def _first(table: Table) -> Heading:
    return min((*table.headings, *table.ignored), key=lambda h: (not h.text, h.position))


def _note_ignored(table: Table, heading: Heading, likely: str | None, notes: Notes) -> None:
    typed = {as_text(cell) for cell in table.cells(heading, 1000)}
    units = [read_unit(text) for text in typed if len(text) < 20]
    timed = table.sheet is sheets.SETTINGS or any(
        h.column and h.column.holds in TIMED and not h.unit.text
        for h in (*table.headings, *table.across)
    )
    if timed and any(
        unit.known and (unit.is_speed or unit.minutes not in (None, 1)) for unit in units
    ):
        problem = Message(
            "This column seems to give units of time. Put the unit in the header, as in "
            "“Setup time (h)”, or beside each number."
        )
        notes.error(table.place(heading), problem)
    elif likely or (not is_note(heading.text) and matrices.holds_numbers(table, heading)):
        problem = Message("The column “{text}” was ignored.", text=heading.text)
        if not heading.text:
            problem = Message("This column holds numbers but has no header, so it was ignored.")
        notes.warn(table.place(heading), suggest(problem, likely))
