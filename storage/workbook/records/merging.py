"""Brings records that speak of the same thing together, or reports that they disagree."""

from collections.abc import Hashable

from solver.messages import Message
from storage.cells.names import Names, loose
from storage.schema import sheets
from storage.schema.columns import Sheet
from storage.schema.vocabulary import fold, words
from storage.workbook.notes import Notes
from storage.workbook.records.record import Record, Records


def resolve_names(records: Records) -> None:
    """Spell each name as the sheet that lists it does. Unknown ones are left for validation."""
    for field in "family", "syrup":
        spelling: dict[str, str] = {}
        for record in records[sheets.ITEMS]:
            if name := record.values.get(field):
                record.values[field] = spelling.setdefault(loose(name), name)

    def listed(sheet: Sheet, *fields: str) -> Names:
        rows = [r for r in records[sheet] if not (r.table and r.table.only_stock)]
        return Names(name for f in fields for r in rows if (name := r.values.get(f)))

    known = {
        "item": listed(sheets.ITEMS, "name"),
        "machine": listed(sheets.MACHINES, "name"),
        "stage": listed(sheets.STAGES, "name"),
        "syrup": listed(sheets.ITEMS, "syrup"),
        "item or family": listed(sheets.ITEMS, "name", "family"),
    }
    for sheet in sheets.TABLES:
        for column in sheet.columns:
            if column.refers not in known:
                continue
            find, field = known[column.refers].find, column.field
            for record in records[sheet]:
                if typed := record.values.get(field):
                    name = find(typed)
                    if name is None and column is sheets.ANY_MACHINE:
                        name = None if fold(typed) in words("all") or typed == "*" else typed
                        record.values[field] = name
                    else:
                        record.values[field] = name or typed


def key_of(sheet: Sheet, record: Record) -> Hashable:
    if sheet.key == ("name",):
        return (record.values.get("name") or "").casefold()
    return tuple(map(record.values.get, sheet.key))


def merge(sheet: Sheet, records: list[Record], notes: Notes) -> list[Record]:
    if not sheet.key and sheet is not sheets.SETTINGS:
        return records
    needed = [c.field for c in sheet.columns if c.required and c.field in sheet.key]
    merged: dict[Hashable, Record] = {}
    for record in records:
        complete = None not in map(record.values.get, needed)
        first = merged.setdefault(key_of(sheet, record) if complete else record, record)
        if first is record:
            continue
        if sheet is sheets.DEMAND and _adds_up(first, record):
            _add(first, record, notes)
        elif not (first.faulty or record.faulty) or sheet is sheets.SETTINGS:
            _combine(sheet, first, record, notes)
    if sheet is sheets.CHANGEOVERS:
        _inherit_general(merged)
    return list(merged.values())


def _adds_up(first: Record, record: Record) -> bool:
    """Order lines do. In a grid, a second row for an item may be a slip, unless it says whose."""
    table = record.table
    if table is None or table is not first.table:
        return False
    if not table.across or first.index == record.index or table.across_column is sheets.ITEM:
        return True
    return any(fold(heading.text) in words("orders") for heading in table.ignored)


def _add(first: Record, record: Record, notes: Notes) -> None:
    for line in first, record:
        if (line.values.get("quantity") or 0) < 0:  # The sum would hide it.
            problem = Message("{column} cannot be negative.", column="Quantity")
            notes.error(line.place(sheets.DEMAND, "quantity"), problem)
    total = (first.values.get("quantity") or 0.0) + (record.values.get("quantity") or 0.0)
    first.values["quantity"] = float(f"{total:.15g}")


def _combine(sheet: Sheet, first: Record, record: Record, notes: Notes) -> None:
    """Two tables may each give some of a row's fields. Within one, a repeat must be exact."""
    same_table = first.table is record.table and sheet is not sheets.SETTINGS
    given = {field: value for field, value in record.values.items() if field not in sheet.key}
    differs = any(
        first.values.get(field) != value
        for field, value in given.items()
        if same_table or None not in (value, first.values.get(field))
    )
    field = sheet.key[0] if sheet.key else next(iter(given))
    name = ", ".join(filter(None, map(record.values.get, sheet.key))) or sheet.column(field).name
    other = first.place(sheet, field)
    if sheet is sheets.DEMAND:
        problem = Message(
            "{item} also has demand at {other}. Add the two up, or remove one.",
            item=record.values["item"],
            other=other,
        )
        notes.error(record.place(sheet, field), problem)
    elif differs:
        problem = Message(
            "This repeats {name} ({other}) with other values.", name=name, other=other
        )
        notes.error(record.place(sheet, field), problem)
    elif same_table:
        problem = Message("This repeats {name} ({other}), and counts once.", name=name, other=other)
        notes.warn(record.place(sheet, field), problem)
    else:
        for field, value in given.items():
            if first.values.get(field) is None and value is not None:
                first.borrow(field, record)


def _inherit_general(merged: dict[Hashable, Record]) -> None:
    """One grid of costs for all machines goes with a grid of times for each."""
    for record in merged.values():
        if record.across and record.values.get("machine"):
            general = merged.get((None, record.values.get("before"), record.values.get("after")))
            for field in general.values.keys() - record.values.keys() if general else ():
                record.borrow(field, general or record)
