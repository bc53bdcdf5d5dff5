"""Where the cells of a pasted block belong."""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from solver.messages import InputError, Message
from storage.cells import Conventions
from storage.cells.dates import date_readings
from storage.cells.units import TIMED
from storage.editing.drafts import Place
from storage.editing.layouts import GridLayout, Layout, SettingsLayout
from storage.schema.vocabulary import plain, tidy

Block = Sequence[Sequence[str]]


def paste_places(
    layout: Layout,
    block: Block,
    rows: Sequence[int],
    left: int,
    free_row: int,
    conventions: Conventions,
) -> dict[Place, str]:
    """`rows` are those on show from the cursor down; new ones count down from `free_row`.

    A line of headings decides the columns. Lines that bring their own names go to the rows of
    those names, so that a list in another order renames nothing. Raises InputError.
    """
    headed = _headed_columns(layout, block, conventions)
    lines = block[1:] if headed else block
    columns = headed or _columns_from(layout, left, len(block[0]))
    keys, pasted = set(layout.key_columns), set(columns.values())
    by_name = bool(keys) and keys < pasted and bool(headed or rows)
    targets = _named_rows(layout, lines, columns) if by_name else _rows_in_turn(layout, lines, rows)
    new_rows = count(free_row, -1)
    places = {}
    for line, found in zip(lines, targets, strict=True):
        if found is None and not any(map(str.strip, line)):
            continue
        row = next(new_rows) if found is None else found
        for position, column in columns.items():
            is_own_name = by_name and found is not None and column in keys
            if layout.declared(row, column) and not is_own_name:
                places[Place(layout.sheet, row, column)] = line[position]
    return places


def _headed_columns(layout: Layout, block: Block, conventions: Conventions) -> dict[int, int]:
    """The column for each cell of the first line, if that is a line of headings."""
    titles = {plain(str(title)): column for column, title in enumerate(layout.titles)}
    for column, declared in enumerate(layout.sheet.columns if layout.grows else ()):
        if declared.holds in TIMED:
            titles[plain(f"{declared.name} (min)")] = column
    periods = layout.plant.periods if isinstance(layout, GridLayout) else ()
    starts = {period.start.date(): n for n, period in enumerate(periods, 1) if period.start}

    def column_of(heading: str) -> int | None:
        dates = date_readings(heading)
        start = dates.get(conventions.dates or "") or next(iter(dates.values()), None)
        return titles.get(plain(heading), starts.get(start.date()) if start else None)

    headings = {position: tidy(cell) for position, cell in enumerate(block[0]) if tidy(cell)}
    found = {at: n for at, heading in headings.items() if (n := column_of(heading)) is not None}
    # Periods may be headed 1, 2, 3, and so may a line of demand read.
    telling = [at for at in found if not re.fullmatch(r"[\d.,]+", headings[at])]
    if len(block) < 2 or not (len(telling) >= min(2, len(block[0])) or found.get(0) == 0):
        return {}
    causes = [
        Message("“{heading}” is not a column of {sheet}.", heading=text, sheet=layout.sheet.name)
        for position, text in headings.items()
        if position not in found
    ]
    if causes:
        advice = Message(
            "Add the period first, or copy without it."
            if periods
            else "Copy without it, or use Import, which knows other headings and units."
        )
        raise InputError([*causes, advice])
    if periods and 0 not in headings:  # The corner of a grid is often left blank.
        found[0] = 0
    if len(set(found.values())) < len(found):
        raise InputError(Message("Two of the copied columns have the same heading."))
    return found


def _columns_from(layout: Layout, left: int, width: int) -> dict[int, int]:
    room = len(layout.titles) - left
    if width > room:
        raise InputError(
            Message(
                "The copied cells are {width} columns wide, and only {room} fit from here. "
                "Paste further left, or copy fewer.",
                width=width,
                room=room,
            )
        )
    return {position: left + position for position in range(width)}


def _rows_in_turn(layout: Layout, lines: Block, rows: Sequence[int]) -> list[int | None]:
    beyond = lines[len(rows) :]
    if not layout.grows and any(cell.strip() for line in beyond for cell in line):
        raise InputError(
            Message(
                "The copied cells are {height} rows high, and only {room} fit from here. "
                "Paste further up, or copy the names too.",
                height=len(lines),
                room=len(rows),
            )
        )
    return [*rows[: len(lines)], *[None] * len(beyond)]


def _named_rows(layout: Layout, lines: Block, columns: dict[int, int]) -> Iterator[int | None]:
    """Each line's row; None for a new one."""
    positions = {column: position for position, column in columns.items()}
    known = {_spelling(key): row for row, key in enumerate(layout.keys())}
    seen = set()
    for line in lines:
        key = [line[positions[column]] for column in layout.key_columns]
        spelling, name = _spelling(key), ", ".join(filter(None, map(tidy, key)))
        if name and spelling in seen:
            raise InputError(Message("{name} is listed twice in the copied cells.", name=name))
        seen.add(spelling)
        if isinstance(layout, SettingsLayout) and spelling not in known and any(line):
            raise InputError(Message("There is no setting “{name}”.", name=name))
        yield known.get(spelling)


def _spelling(key: Sequence[Any]) -> tuple[str, ...]:
    return tuple(tidy(str(part or "")).casefold() for part in key)
