"""Tables laid out as grids: by period, item by machine, and from by to."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import time, timedelta

from solver.messages import Message
from storage.cells.names import Names
from storage.cells.raw import Broken, as_text
from storage.schema import sheets
from storage.schema.columns import Column
from storage.schema.vocabulary import calendar_words, fold, plain
from storage.workbook.formats.grid import Grid
from storage.workbook.notes import Notes
from storage.workbook.periods.labels import looks_like_period, shape
from storage.workbook.tables.headers import is_note, match_header, without_unit
from storage.workbook.tables.layout import TOP_ROWS, Matcher, is_across_by_hand, texts, titles_above
from storage.workbook.tables.table import Heading, Table
from storage.workbook.tables.titles import Title, machine_in, measure_title, read_title


@dataclass
class Known:
    """The names on the sheets found so far, by which a grid's headers are told from others."""

    item: Names = field(default_factory=Names)
    machine: Names = field(default_factory=Names)
    period: Names = field(default_factory=Names)


def holds_numbers(table: Table, heading: Heading) -> bool:
    return any(
        isinstance(cell, float | time | timedelta | Broken)
        or re.fullmatch(r"[^a-z]*\d[^a-z]*", as_text(cell))
        for cell in table.cells(heading, 1000)
    )


def _take_key(table: Table, heading: Heading, column: Column) -> None:
    table.ignored.remove(heading)
    heading.column = column
    table.headings.append(heading)


def _take_corner(table: Table, column: Column) -> None:
    """A grid's corner is often empty, or names both sides: Item / Week."""
    filled = (h for h in table.ignored if next(table.cells(h, 20), None) is not None)
    corner = next(filled, None)
    first = re.split(r"[\\/|]| x ", corner.text)[0] if corner else ""
    if corner and not corner.by_hand and (not first or match_header(first, table.sheet, (column,))):
        _take_key(table, corner, column)


def _spread(table: Table, across: list[Heading], over: Column, title: Title, names: Names) -> None:
    table.across, table.across_column = across, over
    table.ignored = [heading for heading in table.ignored if heading not in across]
    table.ignored += [heading for heading in table.headings if heading.column is title.measure]
    table.headings = [heading for heading in table.headings if heading not in table.ignored]
    for heading in table.ignored:
        heading.column = None
    for heading in across:
        heading.column = title.measure
        if not heading.unit.text:
            heading.unit = title.unit
        if heading.text.endswith((")", "]")) and not names.find(heading.text):
            text, unit = next(without_unit(heading.text), ("", heading.unit))
            if text and unit.known:
                heading.raw, heading.text, heading.unit = text, text, unit


def _bare(heading: Heading) -> str:
    return next((text for text, u in without_unit(heading.text) if u.known), heading.text)


def _named_across(table: Table, names: Names, matcher: Matcher) -> list[Heading]:
    """The columns headed by such names, or by what must be slips for them."""
    return [
        heading
        for heading in table.ignored
        if (is_across_by_hand(heading, matcher) if heading.by_hand else heading.text)
        and (
            names.find(heading.text)
            or (not is_note(heading.text) and holds_numbers(table, heading))
        )
    ]


def _any_named(table: Table, names: Names) -> bool:
    return any(names.find(h.text) or names.find(_bare(h)) for h in table.ignored if h.text)


def spread_periods(table: Table, known: Known, matcher: Matcher) -> None:
    who, period, measure = table.sheet.columns
    title, names = Title(table.sheet, measure), getattr(known, who.field)
    if table.heading("period"):
        if not table.heading(who.field) and not table.machine and _any_named(table, names):
            _spread(table, _named_across(table, names, matcher), who, title, names)
        return
    if not table.heading(who.field):
        _take_corner(table, who)
    _add_years(table)
    _spread(table, _period_columns(table, known, matcher), period, title, known.period)
    if not table.across:
        table.across_column = None


def _add_years(table: Table) -> None:
    """A year above Jan, Feb, Mar belongs to them."""
    year = ""
    for heading in table.ignored if table.header else ():
        above = as_text(table.grid.cell(table.header - 1, heading.position))
        year = above if re.fullmatch(r"20\d\d", above) else "" if above else year
        if year and fold(heading.text) in calendar_words("months"):
            heading.raw = heading.text = f"{heading.text} {year}"


def _period_columns(table: Table, known: Known, matcher: Matcher) -> list[Heading]:
    """Price or Stock beside W1 and W2 is no period; Spring beside Summer is."""
    free = [h for h in table.ignored if h.text and not h.by_hand]
    shapes = Counter(shape(heading.text) for heading in free if not is_note(heading.text))
    sure = [
        heading
        for heading in free
        if known.period.find(heading.text)
        or looks_like_period(heading.raw)
        or looks_like_period(_bare(heading))
        or (shapes[shape(heading.text)] > 1 and "#" in shape(heading.text))
    ]
    if not sure:
        sure = [
            heading
            for heading in free
            if not is_note(heading.text)
            and not match_header(heading.text, sheets.ITEMS)
            and (holds_numbers(table, heading) or next(table.cells(heading), None) is None)
        ]
    return [h for h in table.ignored if h in sure or is_across_by_hand(h, matcher)]


def spread_rates(table: Table, title: Title, known: Known, matcher: Matcher, notes: Notes) -> None:
    if not table.heading("item") and not table.heading("machine"):
        _take_corner(table, sheets.ITEM)
    over = sheets.MACHINE if table.heading("item") else sheets.ITEM
    names = getattr(known, over.field)
    if over.field in table.fields() or not table.fields() & {"item", "machine"}:
        return
    if _any_named(table, names) or (not names and len(table.headings) == 1):
        title = _with_measure(table, title, sheets.RATES.column("time_per_unit"), notes)
        _spread(table, _named_across(table, names, matcher), over, title, names)
    elif over is sheets.MACHINE and len(names.all) == 1 and not table.ignored:
        table.machine = names.all[0]


def _with_measure(table: Table, title: Title, usual: Column, notes: Notes) -> Title:
    """What a grid's cells hold: by its sheet's name, a title or its corner, else the usual."""
    if title.measure:
        return title
    corner = [heading.text for heading in table.headings]
    for text in (*corner, *(text for _, text in reversed(titles_above(table)))):
        for part in (text, *re.split(r"[:,()]| [-–] ", text)):
            found = measure_title(part, table.sheet) or read_title(part, Names())
            if found and found.measure in table.sheet.columns and found.unit.text != "?":
                unit = title.unit if title.unit.text else found.unit
                return replace(title, measure=found.measure, unit=unit)
    if not title.unit.text:
        problem = Message(
            "Nothing says what this grid holds, so it was read as {column}. If it is not, name "
            "the sheet as in “{example}”.",
            column=usual.name,
            example="Units per hour" if table.sheet is sheets.RATES else "Changeover costs",
        )
        notes.warn(table.source, problem)
    costs = title.unit.text and not (title.unit.minutes or title.unit.is_speed)
    cost = next(column for column in table.sheet.columns if column.field.endswith("cost"))
    return replace(title, measure=cost if costs else usual)


def find_from_to(grid: Grid) -> tuple[int, int] | None:
    """The header row and the column that list the same names, as a from-to grid's do."""
    top = [[plain(text) for text in texts(grid, i)] for i in range(min(len(grid.rows), 200))]
    for index, row in enumerate(top[:TOP_ROWS]):
        for position in range(min(len(row), 12)):
            beneath = {below[position] for below in top[index + 1 :] if position < len(below)}
            labels = set(row[position + 1 :]) - {"", "-"}
            if len(labels & beneath) * 2 >= len(labels) > 0:
                return index, position
    return None


def spread_from_to(
    table: Table, position: int, title: Title, known: Known, matcher: Matcher, notes: Notes
) -> None:
    down, over = table.sheet.column("before"), table.sheet.column("after")
    everything = sorted(table.headings + table.ignored, key=lambda heading: heading.position)
    table.headings = [
        h for h in table.headings if h.position < position and h.column is sheets.ANY_MACHINE
    ]
    table.ignored = [heading for heading in everything if heading not in table.headings]
    corner = next(heading for heading in table.ignored if heading.position == position)
    if _is_to_down(table, corner):
        down, over = over, down
        notes.warn(table.place(corner), Message("Rows were read as To, and columns as From."))
    _take_key(table, corner, down)
    title = _with_measure(table, title, table.sheet.column("time"), notes)
    labels = Names(table.names(down.field))
    across = [h for h in _named_across(table, labels, matcher) if h.position > position]
    _spread(table, across, over, title, labels)
    if table.sheet is sheets.CHANGEOVERS and "machine" not in table.fields():
        for place, text in (*titles_above(table), (table.place(corner), corner.text)):
            if machine := machine_in(text, known.machine):
                table.machine = machine
                problem = Message("Following this, the grid is for {name} only.", name=machine)
                notes.warn(place, problem)
                break


def _is_to_down(table: Table, corner: Heading) -> bool:
    beside = fold(as_text(table.grid.cell(table.body, max(corner.position - 1, 0))))
    text = plain(corner.text)
    if re.search(r"\b(to|para) ?(→|->|>)|\b(from|de) ?↓", text):
        return False
    turned = r"\b(to|para)\b.*\b(from|de)\b|\b(to|para) ?↓|\b(from|de) ?(→|->|>) ?$"
    return beside in ("to", "para") or bool(re.search(turned, text))
