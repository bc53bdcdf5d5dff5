"""What changed between two plants, sheet by sheet, as the planner would read it in the workbook."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import time
from operator import attrgetter
from typing import Any

from solver.messages import Message, Text, format_number
from solver.plant import Plant
from solver.report import Cell, Heading, Table
from storage.cells import format_days
from storage.schema.columns import Column, Holds, Sheet
from storage.schema.sheets import DEMAND, PERIODS, SETTINGS, STAGES, TABLES

ADDED, REMOVED = Message("Row added"), Message("Row removed")
BLANK = Message("(blank)")


@dataclass(frozen=True, slots=True)
class _Change:
    how: str  # "changed", "added" or "removed"
    row: Text
    what: Text
    was: Cell = None
    now: Cell = None


def plant_changes(before: Plant, after: Plant) -> Table:
    """A line for each value that differs, and for each row that came or went."""
    headings = (
        Heading(Message("Sheet")),
        Heading(Message("Row")),
        Heading(Message("Change")),
        Heading(Message("Was"), "number"),
        Heading(Message("Now"), "number"),
    )
    rows = tuple(
        (title, change.row, change.what, change.was, change.now)
        for title, changes in _by_sheet(before, after)
        for change in changes
    )
    return Table(Message("Changes to the data"), headings, rows)


def change_summary(before: Plant, after: Plant) -> list[Message]:
    """A line for each sheet that differs, such as "Demand: 12 changed, 3 added"."""
    lines = []
    for title, changes in _by_sheet(before, after):
        count = Counter(change.how for change in changes)
        parts = [
            Message("{count} changed", count=count["changed"]),
            Message("{count} added", count=count["added"]),
            Message("{count} removed", count=count["removed"]),
        ]
        counts = _listed([part for part in parts if part.values["count"]])
        lines.append(Message("{sheet}: {counts}", sheet=title, counts=counts))
    return lines


def _by_sheet(before: Plant, after: Plant) -> Iterator[tuple[Message, list[_Change]]]:
    for sheet in (SETTINGS, *TABLES):
        old, new = getattr(before, sheet.field), getattr(after, sheet.field)
        if old == new:
            continue
        if sheet is SETTINGS:
            changes = list(_changed_values(sheet, "", old, new))
        elif sheet.by_period:
            changes = list(_grid_changes(sheet, old, new))
        elif sheet.key:
            changes = list(_keyed_changes(sheet, old, new))
        else:
            changes = list(_unkeyed_changes(sheet, old, new))
        if changes:
            yield Message(sheet.name), changes


def _grid_changes(sheet: Sheet, old: tuple[Any, ...], new: tuple[Any, ...]) -> Iterator[_Change]:
    column = sheet.columns[-1]
    key, value, what = attrgetter(*sheet.key), attrgetter(column.field), Message(column.name)
    was, now = ({key(row): value(row) for row in rows} for rows in (old, new))
    # No demand is a demand of 0, but no capacity figure means the calendar's minutes.
    missing = 0.0 if sheet is DEMAND else None
    for cell in now | was:
        first, second = was.get(cell, missing), now.get(cell, missing)
        if first != second:
            how = "added" if cell not in was else "changed" if cell in now else "removed"
            yield _Change(how, ", ".join(cell), what, *_pair(column, first, second))


def _keyed_changes(sheet: Sheet, old: tuple[Any, ...], new: tuple[Any, ...]) -> Iterator[_Change]:
    key = attrgetter(*sheet.key)
    was: dict[Any, Any] = {key(row): row for row in old}
    now: dict[Any, Any] = {key(row): row for row in new}
    for name, row in now.items():
        if name not in was:
            yield _Change("added", _label(sheet, row), ADDED)
        elif row != was[name]:
            yield from _changed_values(sheet, _label(sheet, row), was[name], row)
    for name, row in was.items():
        if name not in now:
            yield _Change("removed", _label(sheet, row), REMOVED)
    if sheet in (PERIODS, STAGES):  # Elsewhere the order of rows means nothing.
        first, second = [n for n in was if n in now], [n for n in now if n in was]
        if first != second:
            yield _Change("changed", "", Message("Order"), ", ".join(first), ", ".join(second))


def _unkeyed_changes(sheet: Sheet, old: tuple[Any, ...], new: tuple[Any, ...]) -> Iterator[_Change]:
    for row in (Counter(new) - Counter(old)).elements():
        yield _Change("added", _label(sheet, row), ADDED)
    for row in (Counter(old) - Counter(new)).elements():
        yield _Change("removed", _label(sheet, row), REMOVED)


def _changed_values(sheet: Sheet, label: Text, old: Any, new: Any) -> Iterator[_Change]:
    for column in sheet.columns:
        was, now = getattr(old, column.field), getattr(new, column.field)
        if was != now:
            yield _Change("changed", label, Message(column.name), *_pair(column, was, now))


def _label(sheet: Sheet, row: Any) -> Text:
    """What tells a row from the others: its key, or all of it if it has none."""
    parts: list[Text] = []
    for column in sheet.columns:
        value = getattr(row, column.field)
        if sheet.key and column.field not in sheet.key:
            continue
        if value is None and column.refers == "machine":
            parts.append(Message("All machines"))
        elif column.holds is Holds.DATE:
            parts.append(value.isoformat(" ", "minutes"))
        elif value:
            parts.append(str(_cell(column, value)))
    return _listed(parts)


def _listed(parts: list[Text] | list[Message]) -> Text:
    if len(parts) == 1 or all(isinstance(part, str) for part in parts):
        return parts[0] if len(parts) == 1 else ", ".join(map(str, parts))
    return Message("{first}, {rest}", first=parts[0], rest=_listed(parts[1:]))


def _pair(column: Column, was: Any, now: Any) -> tuple[Cell, Cell]:
    if isinstance(was, float) and isinstance(now, float) and column.holds is not Holds.SHARE:
        # Rounded for display, a small change would read as none.
        hidden = format_number(was) == format_number(now)
        return (f"{was:.15g}", f"{now:.15g}") if hidden else (was, now)
    return _cell(column, was), _cell(column, now)


def _cell(column: Column, value: Any) -> Cell:
    if value is None or value == "":
        return BLANK
    if column.holds is Holds.YES_NO:
        return Message("Yes") if value else Message("No")
    if column.holds is Holds.SHARE:
        return Message("{percent}%", percent=value * 100)
    if column.holds is Holds.DAYS:
        return format_days(value)
    return value.isoformat("minutes") if isinstance(value, time) else value
