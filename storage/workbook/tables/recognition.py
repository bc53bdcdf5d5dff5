"""Which of a file's sheets hold which tables, and what to say about all that is passed over."""

import re
from dataclasses import replace
from pathlib import PurePath

from solver.messages import Message
from solver.plant import Plant
from storage.cells.names import Names
from storage.schema import sheets
from storage.schema.columns import Column
from storage.schema.vocabulary import fold
from storage.validate.fault import suggest
from storage.workbook.choices import IGNORE, ImportChoices
from storage.workbook.formats.grid import Book, Grid
from storage.workbook.notes import Notes
from storage.workbook.periods.labels import looks_like_period
from storage.workbook.tables import layout, matrices
from storage.workbook.tables.column_checks import check_columns
from storage.workbook.tables.headers import is_note, is_plain_total
from storage.workbook.tables.matrices import Known
from storage.workbook.tables.table import Table
from storage.workbook.tables.titles import Title, likely_title, read_title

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
            if grid in tables or name == IGNORE:
                continue
            title = read_title(name, known.machine)
            if book.is_text and not (first or title) and name == grid.name:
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
    if book.is_text and choices.table and not tables:
        problem = Message("“{name}” is not the name of a table.", name=choices.table)
        notes.error(
            book.grids[0].name, suggest(problem, likely_title(choices.table, known.machine))
        )
    for grid, name in names.items():
        if grid not in tables and name != IGNORE and not (book.is_text or is_note(name)):
            _note_unknown_sheet(grid, name, choices, known, notes)
    return _checked([tables[grid] for grid in names if grid in tables], book, notes)


def _checked(tables: list[Table], book: Book, notes: Notes) -> list[Table]:
    kept = []
    for table in tables:
        meant = fold(table.source) == fold(table.sheet.name) and table.body < len(table.grid.rows)
        if table.headings or table.across or book.is_text or meant:
            kept.append(table)
        else:  # A sheet called General or Maintenance may be about something else.
            problem = Message(
                "It has no column of {sheet}, so it was ignored.", sheet=table.sheet.name
            )
            notes.warn(table.source, problem)
    for table in kept:
        alike = [other for other in kept if other.sheet is table.sheet]
        check_columns(table, alike, book.is_text, notes)
        if table.grid.hidden:
            notes.warn(table.source, Message("This sheet is hidden, but was read."))
        if table.sheet is sheets.DEMAND and table is not alike[0]:
            problem = Message(
                "This was read as demand, together with {other}.", other=alike[0].source
            )
            notes.warn(table.source, problem)
    return kept


def _table(grid: Grid, title: Title, choices: ImportChoices, known: Known, notes: Notes) -> Table:
    matcher = layout.Matcher(title.sheet, choices)
    if title.sheet is sheets.SETTINGS:
        return layout.lay_out_settings(grid, matcher, notes)
    header, corner = layout.find_header(grid, matcher), None
    if title.sheet in _FROM_TO:
        listed = layout.lay_out(grid, title, header, matcher, Notes()).fields()
        corner = matrices.find_from_to(grid) if len(listed - {"machine"}) < 2 else None
        if not corner and not listed & {"before", "after"} and (rates := _as_setups(title)):
            trial = _table(grid, rates, choices, known, Notes())
            if trial.across:
                return _table(grid, rates, choices, known, notes)
    table = layout.lay_out(grid, title, corner[0] if corner else header, matcher, notes)
    if corner:
        matrices.spread_from_to(table, corner[1], title, known, matcher, notes)
    elif title.sheet.by_period:
        matrices.spread_periods(table, known, matcher)
    elif title.sheet is sheets.RATES:
        matrices.spread_rates(table, title, known, matcher, notes)
    elif title.sheet is sheets.ITEMS and title.measure:
        _take_as_stock(table, title.measure, choices)
    layout.apply_sheet_unit(table, title, notes)
    return table


def _as_setups(title: Title) -> Title | None:
    """A sheet called Setup times may just as well go by item and machine."""
    if title.sheet is not sheets.CHANGEOVERS or not title.measure:
        return None
    measure = sheets.RATES.column("setup_cost" if title.measure.field == "cost" else "setup_time")
    return replace(title, sheet=sheets.RATES, measure=measure)


def _take_as_stock(table: Table, stock: Column, choices: ImportChoices) -> None:
    """On a sheet called Stock, a Quantity is the stock."""
    table.only_stock = True
    for heading in list(table.ignored):
        match = layout.Matcher(sheets.JOBS, choices)(heading.text)
        if match and match.column.field == "quantity" and not table.heading(stock.field):
            heading.column, heading.unit = stock, match.unit
            table.ignored.remove(heading)
            table.headings.append(heading)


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
