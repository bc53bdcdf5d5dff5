"""What the planner has typed that the plant cannot take yet. It waits in its cell."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from solver.messages import Message
from solver.plant import Plant
from storage.editing.layouts import Layout, layout_of
from storage.schema.columns import Sheet


class Place(NamedTuple):
    sheet: Sheet
    row: int  # Negative for a row that is not in the plant yet.
    column: int


class Draft(NamedTuple):
    text: str
    problem: Message | None = None  # None: it only waits for the rest of its row.


Drafts = Mapping[Place, Draft]


def first_free_row(drafts: Drafts) -> int:
    """The number for the next new row. Later ones count down from it."""
    return min([0, *(place.row for place in drafts)]) - 1


def moved_drafts(
    drafts: Drafts,
    before: Plant,
    after: Plant,
    spell: Callable[[Layout, int, int], str] | None = None,
) -> Drafts:
    """The drafts at their rows' and periods' places in another plant.

    Those of a row that is gone go too, unless `spell` is given to write the row out as a new one.
    """
    moved: dict[Place, Draft] = {}
    free_row = first_free_row(drafts)
    for sheet in dict.fromkeys(place.sheet for place in drafts):
        old, new = layout_of(before, sheet), layout_of(after, sheet)
        own = {place: draft for place, draft in drafts.items() if place.sheet is sheet}
        if old.content is new.content and not sheet.by_period:
            moved |= own
            continue
        old_keys, positions = old.keys(), {key: row for row, key in enumerate(new.keys())}
        titles = {title: column for column, title in enumerate(new.titles)}
        columns = {old_n: titles[t] for old_n, t in enumerate(old.titles) if t in titles}
        rows: dict[int, int | None] = {}
        for row in dict.fromkeys(place.row for place in own):
            rows[row] = row if row < 0 else positions.get(old_keys[row])
            if rows[row] is None and spell is not None:
                rows[row] = free_row
                for column in columns:
                    moved[Place(sheet, free_row, columns[column])] = Draft(spell(old, row, column))
                free_row -= 1
        for place, draft in own.items():
            if (new_row := rows[place.row]) is not None and place.column in columns:
                moved[Place(sheet, new_row, columns[place.column])] = draft
    return moved
