"""Which rows beneath a header hold data, and which are totals, footnotes or repeated headers."""

import re
from collections.abc import Iterator
from functools import lru_cache

from solver.messages import Message
from storage.cells.names import Names
from storage.cells.raw import Raw, as_text, is_dash
from storage.schema import sheets
from storage.schema.columns import Holds
from storage.workbook.notes import Notes
from storage.workbook.tables.headers import is_plain_total, is_total
from storage.workbook.tables.table import Table

_MAY_BE_TOTAL = re.compile("tota|sum|soma", re.IGNORECASE)


def real_totals(tables: list[Table], notes: Notes) -> list[str]:
    """Names that look like totals but have a rate, such as the shampoo Total Care."""
    real = []
    for table in tables:
        item, machine = table.heading("item"), table.heading("machine")
        if table.sheet is not sheets.RATES or not item:
            continue
        for index in range(table.body, len(table.grid.rows)):
            name = table.grid.cell(index, item.position)
            maker = as_text(table.grid.cell(index, machine.position)) if machine else ""
            if _totals(maker) and name is not None and not is_plain_total(maker):
                real.append(maker)
            if not (isinstance(name, str) and _totals(name)) or (machine and not maker):
                continue
            if not is_plain_total(name):
                real.append(as_text(name))
            elif maker and not _totals(maker) and as_text(name) not in real:
                real.append(as_text(name))
                problem = Message("“{text}” has a rate, so it was read as an item.", text=name)
                notes.warn(table.grid.place(index, item.position), problem)
    return real


@lru_cache(maxsize=4096)
def _totals(text: str) -> bool:
    return bool(_MAY_BE_TOTAL.search(text)) and is_total(text)


def data_rows(table: Table, real: Names, notes: Notes) -> Iterator[tuple[int, list[Raw]]]:
    """The index and cells of each, as wide as the table."""
    grid = table.grid
    used = [heading.position for heading in (*table.headings, *table.across)]
    keys = [
        h.position
        for h in table.headings
        if h.column and h.column.required and h.column.holds is Holds.NAME
    ]
    width, header = max(used) + 1, grid.rows[table.header]
    for index in range(table.body, len(grid.rows)):
        row = grid.rows[index]
        if row == header and index > table.header and len(used) > 1:
            continue
        if len(row) < width:
            row = row + [None] * (width - len(row))
        filled = [position for position in used if row[position] is not None]
        if not filled or (is_dash(row[filled[0]]) and all(is_dash(row[p]) for p in filled)):
            continue
        if _is_total_row(table, index, row, keys, real, notes):
            table.skipped.add(index)
            continue
        lone = len(filled) == 1 or (index, filled[-1]) in grid.merged
        if lone and _is_remark(table, index, row, filled):
            problem = Message("This row was taken for a remark, and ignored.")
            notes.warn(grid.place(index, filled[0]), problem)
            table.skipped.add(index)
            continue
        if grid.widths and not _is_whole_line(table, index, notes):
            continue
        yield index, row


def _is_total_row(
    table: Table, index: int, row: list[Raw], keys: list[int], real: Names, notes: Notes
) -> bool:
    named = [position for position in keys if row[position] is not None]
    for position in named or [next(p for p, cell in enumerate(row) if cell is not None)]:
        label = row[position]
        if isinstance(label, str) and _totals(label) and not real.find(as_text(label)):
            if is_plain_total(label):
                return True
            if len({row[p] for p in named}) <= 1:
                problem = Message("“{text}” was taken for a total, and ignored.", text=label)
                notes.warn(table.grid.place(index, position), problem)
                return True
    return False


def _is_remark(table: Table, index: int, row: list[Raw], filled: list[int]) -> bool:
    """A line of text on its own: a banner across the table, or a footnote beneath it."""
    grid, text = table.grid, row[filled[0]]
    if not isinstance(text, str) or any(row[position] != text for position in filled):
        return False
    if len(filled) > 1:
        return True
    if table.sheet is sheets.SETTINGS:
        return False
    if grid.widths and text.startswith("# "):
        return True
    sentence = len(text.split()) > 3 or ": " in text or text.startswith("*")
    beneath = range(index, len(grid.rows))
    if not sentence or len(beneath) > 5:
        return False
    last_rows = range(max(table.body, len(grid.rows) - 5), index + 1)
    set_apart = any(grid.numbers[i] - grid.numbers[i - 1] > 1 for i in last_rows)
    at_the_foot = all(sum(cell is not None for cell in grid.rows[i]) == 1 for i in beneath)
    # In a table of one column, a long name looks just the same.
    no_name = len(table.fields()) > 1 or ": " in text or text[0] == "*" or text[-1] == "."
    return set_apart and at_the_foot and no_name


def _is_whole_line(table: Table, index: int, notes: Notes) -> bool:
    """In a CSV file, a stray separator would shift every later value into the wrong column."""
    grid = table.grid
    fields, expected = grid.widths[index], grid.widths[table.header]
    headers = len(grid.rows[table.header])
    shifted = len(grid.rows[index]) > headers and (fields > expected or expected == headers)
    if shifted or (fields < headers and index == len(grid.rows) - 1 and index > table.body):
        problem = Message(
            "The line has {fields} values, but the header has {headers}. A value may hold the "
            "separator, or the file may have been cut short.",
            fields=fields,
            headers=headers,
        )
        notes.error(grid.place(index, 0), problem)
        return False
    if fields < headers:
        problem = Message("The line is shorter than the header; the rest was read as empty.")
        notes.warn(grid.place(index, 0), problem)
    return True
