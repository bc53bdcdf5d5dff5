"""Finds the header beneath a sheet's titles, and matches its cells to columns."""

import re
from contextlib import suppress
from dataclasses import replace

from solver.messages import Message
from storage.cells.raw import Broken, as_text
from storage.cells.units import NO_UNIT, TIMED, Unit, read_unit
from storage.schema import sheets
from storage.schema.columns import Column, Holds, Sheet
from storage.schema.vocabulary import fold
from storage.workbook.choices import ACROSS, ImportChoices
from storage.workbook.formats.grid import Grid
from storage.workbook.notes import Notes
from storage.workbook.tables.headers import SETTING, VALUE, Match, match_header, without_unit
from storage.workbook.tables.table import Heading, Table
from storage.workbook.tables.titles import Title

TOP_ROWS = 40  # The header is looked for among this many filled rows.
_LONGEST_HEADER = 80


def columns_of(sheet: Sheet) -> tuple[Column, ...]:
    return (SETTING, VALUE) if sheet is sheets.SETTINGS else sheet.columns


class Matcher:
    """Matches the headers of one sheet, the planner's own mappings first."""

    def __init__(self, sheet: Sheet, choices: ImportChoices) -> None:
        self.sheet = sheet
        self.by_hand = {fold(k): v for k, v in choices.columns.get(sheet.name, {}).items()}

    def __call__(self, text: str, columns: tuple[Column, ...] = ()) -> Match | None:
        columns = columns or columns_of(self.sheet)
        if fold(text) not in self.by_hand:
            short = 0 < len(text) <= _LONGEST_HEADER
            return match_header(text, self.sheet, columns) if short else None
        match = match_header(self.by_hand[fold(text)], self.sheet, columns)
        if match and not match.unit.text:
            own = next((unit for _, unit in without_unit(text) if unit.known), NO_UNIT)
            match = replace(match, unit=own)
        return match and replace(match, rank=-1)


def texts(grid: Grid, index: int) -> list[str]:
    return [as_text(cell) for cell in grid.rows[index]]


def find_header(grid: Grid, matcher: Matcher) -> int:
    """The row that names most columns; failing that, the first that is as wide as the table."""
    top = [set(texts(grid, index)) - {""} for index in range(min(TOP_ROWS, len(grid.rows)))]

    def score(index: int) -> tuple[int, int, int, bool]:
        typed = [text for text in top[index] if not text[0].isdigit()]
        found = {match.column for text in typed if (match := matcher(text))}
        # A title such as "Items" may stand above a header of one column.
        repeats_name = {fold(text) for text in top[index]} == {fold(grid.name)}
        return sum(c.required for c in found), len(found), len(top[index]), not repeats_name

    best = max(range(len(top)), key=score)
    widths = [len(row) for row in top]
    wide = (i for i, width in enumerate(widths) if width >= max(2, max(widths[i : i + 4]) - 1))
    return best if score(best)[0] and (widths[best] > 1 or max(widths) < 3) else next(wide, best)


def lay_out(grid: Grid, title: Title, header: int, matcher: Matcher, notes: Notes) -> Table:
    """The table as a list. Columns that match nothing are left in `ignored`."""
    table = Table(grid, title.sheet, header, header + 1, machine=title.machine)
    units = _units_row(table)
    best: dict[tuple[Column, bool], tuple[Heading, Match]] = {}
    width = max(map(len, grid.rows[header : header + 1000]))
    for position in range(width):
        raw = grid.cell(header, position)
        heading = Heading(position, raw, as_text(raw), unit=units.get(position, NO_UNIT))
        heading.by_hand = fold(heading.text) in matcher.by_hand
        if isinstance(raw, Broken):
            notes.error(table.place(heading), raw.problem)
            continue
        match = _match(table, heading, matcher)
        table.ignored.append(heading)
        if match is None:
            continue
        # Rates may have a column of times and one of speeds.
        key = match.column, match.unit.is_speed
        if key in best:
            _note_rival(table, *best[key], heading, match, notes)
        if key not in best or match.rank < best[key][1].rank:
            best[key] = heading, match
    for heading, match in best.values():
        heading.column, heading.unit = (
            match.column,
            heading.unit if heading.unit.text else match.unit,
        )
        table.ignored.remove(heading)
        table.headings.append(heading)
    return table


def _match(table: Table, heading: Heading, matcher: Matcher) -> Match | None:
    """By the header alone, or with the one above it: Setup over Time and Cost."""
    grid, position = table.grid, heading.position
    if heading.by_hand or table.header == 0:
        return matcher(heading.text)
    above = as_text(grid.cell(table.header - 1, position))
    grouped = len(set(texts(grid, table.header - 1)) - {""}) > 1 or (
        {(table.header - 1, position), (table.header - 1, position + 1)} & grid.merged
        and grid.cell(table.header - 1, _left_edge(table)) is None
    )
    together = matcher(f"{above} {heading.text}".strip()) if above and grouped else None
    return together or matcher(heading.text)


def _left_edge(table: Table) -> int:
    return next(p for p, cell in enumerate(table.grid.rows[table.header]) if cell is not None)


def _note_rival(
    table: Table, first: Heading, held: Match, second: Heading, match: Match, notes: Notes
) -> None:
    """Two columns match the same one. Only a clear winner may be taken."""
    if (table.header, second.position) in table.grid.merged:
        return
    clear = match.column.holds in (Holds.NAME, Holds.TEXT) or min(held.rank, match.rank) <= 0
    if held.rank == match.rank or not clear:
        problem = Message(
            "“{one}” and “{other}” both stand for {column}. Remove or rename one.",
            one=first.text,
            other=second.text,
            column=match.column.name,
        )
        notes.error(table.place(second), problem)


def _units_row(table: Table) -> dict[int, Unit]:
    """Takes a row of units beneath the header out of the body."""
    if table.body == len(table.grid.rows):
        return {}
    grid, cells = table.grid, texts(table.grid, table.body)
    units = {
        position: read_unit(text.strip("()[]"))
        for position, text in enumerate(cells)
        if text.strip("()[]-") and (table.body, position) not in grid.merged
    }
    if _left_edge(table) in units or not all(unit.known for unit in units.values()):
        return {}
    if any(cells[position][0].isdigit() for position in units):
        return {}
    table.body += 1
    return units


def titles_above(table: Table) -> list[tuple[str, str]]:
    """The place and text of each cell above the header."""
    return [
        (table.grid.place(index, position), text)
        for index in range(table.header)
        for position, text in enumerate(texts(table.grid, index))
        if text and (index, position) not in table.grid.merged
    ]


def apply_sheet_unit(table: Table, title: Title, notes: Notes) -> None:
    """A unit in the sheet's name, or in a title, holds for the columns that state none."""
    stated = [(table.source, title.unit)] if title.unit.text else _units_in_titles(table)
    for place, unit in stated[:1]:
        for heading in (*table.headings, *table.across):
            if heading.column and heading.unit.text in ("", "?") and _suits(unit, heading.column):
                heading.unit = unit
                if not title.unit.text and (unit.minutes != 1 or unit.per_count != 1):
                    problem = Message(
                        "Following this title, {column} was read in “{unit}”.",
                        column=heading.column.name,
                        unit=unit.text,
                    )
                    notes.warn(place, problem)


def _suits(unit: Unit, column: Column) -> bool:
    if unit.is_speed:
        return column.field == "time_per_unit"
    return column.holds in TIMED if unit.minutes else column.field == "quantity"


def _units_in_titles(table: Table) -> list[tuple[str, Unit]]:
    found = []
    for place, text in titles_above(table):
        for stated in re.findall(r"[(\[]([^()]+)[)\]]|\b(?:in|em) ([^.,;()]+)", text) or [text]:
            unit = read_unit("".join(stated))
            scaled = unit.scale != 1 and not text.isdigit()
            if unit.known and (unit.minutes or unit.is_speed or scaled):
                found.append((place, unit))
    return found


def lay_out_settings(grid: Grid, matcher: Matcher, notes: Notes) -> Table:
    """Settings may lack a header: a name, with its value beside it, is clear enough."""
    title = Title(sheets.SETTINGS)
    header = find_header(grid, matcher)
    table = lay_out(grid, title, header, matcher, notes)
    if table.heading("value") is None:
        with suppress(StopIteration):
            index, position = next(
                (index, position)
                for index in range(min(TOP_ROWS, len(grid.rows)))
                for position, text in enumerate(texts(grid, index)[:-1])
                if matcher(text, sheets.SETTINGS.columns)
            )
            pair = [Heading(position, "", "", SETTING), Heading(position + 1, "", "", VALUE)]
            return Table(grid, sheets.SETTINGS, index, index, pair)
    return table


def is_across_by_hand(heading: Heading, matcher: Matcher) -> bool:
    return matcher.by_hand.get(fold(heading.text)) == ACROSS
