"""Files and sheets that give only part of a plant: a CSV table, or a count of stock."""

from dataclasses import fields

from solver.messages import Message
from solver.plant import Plant
from storage.cells.names import Names
from storage.schema import sheets
from storage.schema.columns import Sheet
from storage.validate.doubts import some
from storage.validate.rows import unknown_name
from storage.workbook.notes import Notes
from storage.workbook.records.merging import key_of
from storage.workbook.records.record import Record, Records
from storage.workbook.tables.table import Table


def project_records(plant: Plant) -> Records:
    records: Records = {}
    for sheet in sheets.SHEETS:
        rows = (plant.settings,) if sheet is sheets.SETTINGS else getattr(plant, sheet.field)
        names = [field.name for field in fields(sheet.row_type)]
        records[sheet] = [
            Record(None, index, {name: getattr(row, name) for name in names})
            for index, row in enumerate(rows)
        ]
    return records


def replace_table(table: Table, new: list[Record], old: list[Record], notes: Notes) -> list[Record]:
    """The file's rows take the place of the project's, which lend the columns that it lacks."""
    sheet = table.sheet
    if sheet is sheets.SETTINGS:
        given = {field for record in new for field in record.values}
        return [*new, Record(None, 0, {k: v for k, v in old[0].values.items() if k not in given})]
    if table.only_stock:
        counted = Names(record.values["name"] for record in new if record.values.get("name"))
        left = [r for r in old if r.values["initial_stock"] and not counted.find(r.values["name"])]
        if left:
            problem = Message(
                "Not in the file, so their stock is now 0: {items}.",
                items=some([record.values["name"] for record in left]),
            )
            notes.warn(table.source, problem)
        for record in old:
            record.values["initial_stock"] = None
        return old + new
    before = {key_of(sheet, record): record for record in old} if sheet.key else {}
    for record in new:
        if earlier := before.get(key_of(sheet, record)):
            record.values = earlier.values | record.values
    # A file for one machine leaves the others' rows alone.
    return [r for r in old if table.machine and r.values["machine"] != table.machine] + new


def add_stock(items: list[Record], notes: Notes) -> list[Record]:
    """Rows of a stock count may only name items that are listed; a slip must not add one."""
    listed = [record for record in items if not (record.table and record.table.only_stock)]
    names = Names(name for record in listed if (name := record.values.get("name")))
    if not names:
        return items
    for count, record in enumerate(items):
        if record.table and record.table.only_stock:
            typed = record.values.get("name")
            if typed and names.find(typed) is None:
                problem = unknown_name(
                    "item", typed, names.all if count < len(names.all) + 50 else ()
                )
                notes.error(record.place(sheets.ITEMS, "name"), problem)
            else:
                record.values["name"] = typed and names.find(typed)
                listed.append(record)
    return listed


def names_from_rates(sheet: Sheet, records: Records, notes: Notes) -> list[Record]:
    """Stands in for a missing Items or Machines sheet."""
    field = sheet.columns[0].name.lower()
    first: dict[str, Record] = {}
    for record in records[sheets.RATES]:
        if name := record.values.get(field):
            first.setdefault(name.casefold(), record)
    if first:
        notes.warn(sheet.name, Message("There is no such sheet, so the names on Rates were used."))
    return [Record(r.table, r.index, {"name": r.values[field]}, r.across) for r in first.values()]
