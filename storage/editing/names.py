"""Renaming and deleting rows, carried through to everything that names them."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from solver.messages import Message
from solver.plant import Plant
from storage.schema.columns import Column, Sheet
from storage.schema.sheets import ITEMS, JOBS, MACHINES, PERIODS, STAGES, TABLES
from storage.validate.doubts import some

# Each sort of name, and the column that brings it into being.
SOURCES = {
    "item": (ITEMS, "name"),
    "machine": (MACHINES, "name"),
    "period": (PERIODS, "name"),
    "stage": (STAGES, "name"),
    "job": (JOBS, "name"),
    "family": (ITEMS, "family"),
    "syrup": (ITEMS, "syrup"),
}
# The fields that hold a name, in any kind's plan or its entries.
PLAN_FIELDS = {
    "item": "item",
    "machine": "machine",
    "period": "period",
    "job": "job",
    "frozen_through": "period",
}

Renames = dict[str, dict[str, str]]  # By sort of name: the new name of each old one.


def with_sheet(plant: Plant, sheet: Sheet, content: Any) -> Plant:
    return replace(plant, **{sheet.field: content})


def names(plant: Plant, sort: str) -> list[str]:
    """The names that a column may hold, given its `refers`, in the order of their sheet."""
    if sort == "item or family":
        return list(dict.fromkeys(names(plant, "item") + names(plant, "family")))
    sheet, field = SOURCES[sort]
    found = dict.fromkeys(getattr(row, field) for row in getattr(plant, sheet.field))
    return [name for name in found if name is not None]


def listed_sort(column: Column) -> str | None:
    """The sort of the names that are already there to be put in a column, if any are."""
    return column.refers or (column.field if column.field in ("family", "syrup") else None)


def renames_between(before: Plant, after: Plant) -> Renames:
    """The names that were typed over, where `after` has the rows of `before` in their places."""
    found: Renames = {}
    for sort, (sheet, field) in SOURCES.items():
        old_rows, new_rows = getattr(before, sheet.field), getattr(after, sheet.field)
        if old_rows is new_rows:
            continue
        became: dict[str, set[str | None]] = {}
        for old, new in zip(old_rows, new_rows, strict=False):
            became.setdefault(getattr(old, field), set()).add(getattr(new, field))
        # Moving an item to another family or syrup is no renaming; retyping all its rows is.
        taken = set() if field == "name" else set(became)
        changed = {
            old: new
            for old, (new, *others) in became.items()
            if old and new and new != old and not others and new not in taken
        }
        if changed:
            found[sort] = changed
    return found


def follow_renames(plant: Plant, renames: Renames, items: Collection[str]) -> Plant:
    """Rewrite the references. `items` are the old item names, which hide a family's."""
    families = {old: new for old, new in renames.get("family", {}).items() if old not in items}
    by_sort = renames | {"item or family": families | renames.get("item", {})}
    changes: dict[str, Any] = {}
    for sheet in TABLES:
        by_field = {c.field: by_sort[sort] for c, sort in _references(sheet) if by_sort.get(sort)}
        if by_field:
            changes[sheet.field] = _renamed_rows(getattr(plant, sheet.field), by_field)
    return replace(plant, **changes)


def renamed_plan(plan: Any, renames: Renames) -> Any:
    changes: dict[str, Any] = {}
    for field in fields(plan):
        value = getattr(plan, field.name)
        if isinstance(value, tuple) and value:
            by_field = {
                name: renames[sort]
                for name, sort in PLAN_FIELDS.items()
                if sort in renames and hasattr(value[0], name)
            }
            changes[field.name] = _renamed_rows(value, by_field)
        elif field.name in PLAN_FIELDS:
            changes[field.name] = renames.get(PLAN_FIELDS[field.name], {}).get(value, value)
    return replace(plan, **changes)


@dataclass(frozen=True)
class Deletion:
    plant: Plant
    lost_names: bool  # A plan may name something that is gone.
    also: list[Message]  # What went with the rows, a line for each sheet.


def delete_rows(plant: Plant, sheet: Sheet, positions: Iterable[int]) -> Deletion:
    after = _without_rows(plant, sheet, set(positions))
    also = [
        _loss(other, lost)
        for other in TABLES
        if other is not sheet
        and (lost := len(getattr(plant, other.field)) - len(getattr(after, other.field)))
    ]
    machines = set(plant.machines)
    if blanked := [machine.name for machine in after.machines if machine not in machines]:
        column = MACHINES.column("stage" if sheet is STAGES else "initial_item")
        template = "Machines: the {column} of {machines}"
        also.append(Message(template, column=Message(column.name), machines=some(blanked)))
    return Deletion(after, any(source is sheet for source, _ in SOURCES.values()), also)


def _without_rows(plant: Plant, sheet: Sheet, doomed: set[int]) -> Plant:
    rows = tuple(row for n, row in enumerate(getattr(plant, sheet.field)) if n not in doomed)
    after = with_sheet(plant, sheet, rows)
    sorts = [sort for sort, (source, _) in SOURCES.items() if source is sheet]
    sorts += ["item or family"] * (sheet is ITEMS)
    gone = {sort: set(names(plant, sort)) - set(names(after, sort)) for sort in sorts}
    for other in TABLES:
        for column, sort in _references(other):
            if not gone.get(sort):
                continue
            rows = getattr(after, other.field)
            naming = {n for n, row in enumerate(rows) if getattr(row, column.field) in gone[sort]}
            # A machine outlives its initial item, and its stage too unless jobs must pass it.
            if other is MACHINES and not (sort == "stage" and plant.jobs):
                blanked = _renamed_rows(rows, {column.field: dict.fromkeys(gone[sort])})
                after = replace(after, machines=blanked)
            elif naming:
                after = _without_rows(after, other, naming)
    return after


def _loss(sheet: Sheet, count: int) -> Message:
    title = Message(sheet.name)
    if sheet.by_period:
        template = "{sheet}: 1 figure" if count == 1 else "{sheet}: {count} figures"
    else:
        template = "{sheet}: 1 row" if count == 1 else "{sheet}: {count} rows"
    return Message(template, sheet=title, count=count)


def _references(sheet: Sheet) -> Iterator[tuple[Column, str]]:
    return ((column, column.refers) for column in sheet.columns if column.refers)


def _renamed_rows(
    rows: tuple[Any, ...], by_field: Mapping[str, Mapping[str, str | None]]
) -> tuple[Any, ...]:
    renamed = None
    for field, new_names in by_field.items():
        for position, row in enumerate(rows):
            if (old := getattr(row, field)) in new_names:
                renamed = renamed or list(rows)
                renamed[position] = replace(renamed[position], **{field: new_names[old]})
    # The same tuple tells storage and the views that the sheet is untouched.
    return rows if renamed is None else tuple(renamed)
