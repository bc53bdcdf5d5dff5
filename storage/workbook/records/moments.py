"""Dates on Jobs and Machines become working minutes from Start; a day of Downtime, its hours."""

from collections.abc import Collection
from datetime import datetime, timedelta

from solver.calendar import minutes_between, working_time
from solver.messages import InputError, Message
from solver.plant import Plant
from storage.cells.dates import DAY, is_whole_day
from storage.cells.raw import Raw
from storage.schema import sheets
from storage.schema.columns import Column, Holds, Sheet
from storage.validate.rules import LONGEST_HORIZON
from storage.workbook.notes import Notes
from storage.workbook.records.record import Record, Records


def whole_days_down(records: list[Record], notes: Notes) -> None:
    for record in records:
        start, end = record.values.get("start"), record.values.get("end")
        if not (record.table and start) or record.faulty or start.time() != datetime.min.time():
            continue
        if end in (None, start):
            record.values["end"] = start + DAY
        elif is_whole_day(record.raw("end")) and end - start > DAY:
            problem = Message("Work resumes at the start of this day. If it is off too, add a day.")
            notes.warn(record.place(sheets.DOWNTIME, "end"), problem)


def look_like_serials(numbers: list[float], start: datetime | None, day_zero: datetime) -> bool:
    """Whether a column of minutes is rather one of dates that have lost their format."""
    near = (start - day_zero).days if start else None
    return bool(numbers) and near is not None and all(abs(n - near) < 366 for n in numbers)


def to_working_minutes(records: Records, calendar: Plant, day_zero: datetime, notes: Notes) -> None:
    """`calendar` needs only its settings, shifts and downtime."""
    for sheet in sheets.MACHINES, sheets.JOBS:
        for column in sheet.columns:
            if column.holds is Holds.MOMENT:
                rows = [r for r in records[sheet] if r.table and r.values.get(column.field)]
                _restore_serials(sheet, column, rows, calendar.settings.start, day_zero, notes)
                dated = [r for r in rows if isinstance(r.values[column.field], datetime)]
                _convert(sheet, column, dated, calendar, notes)


def _restore_serials(
    sheet: Sheet,
    column: Column,
    rows: list[Record],
    start: datetime | None,
    day_zero: datetime,
    notes: Notes,
) -> None:
    field = column.field
    rows = [r for r in rows if isinstance(r.values[field], float)]
    heading = rows[0].table.heading(field) if rows and rows[0].table else None
    numbers = [record.values[field] for record in rows]
    if heading and not heading.unit.text and look_like_serials(numbers, start, day_zero):
        for record in rows:
            record.values[field] = day_zero + timedelta(seconds=round(record.values[field] * 86400))
        problem = Message(
            "The numbers in this column were read as dates. If they are minutes, head it "
            "“{column} (min)”.",
            column=column.name,
        )
        notes.warn(rows[0].place(sheet, field), problem)


def _convert(sheet: Sheet, column: Column, rows: list[Record], plant: Plant, notes: Notes) -> None:
    field, moments = column.field, {}
    for record in rows:
        typed, record.values[field] = record.values[field], None
        try:
            moments[record] = meant_moment(plant, column, typed, record.raw(field))
        except InputError as error:
            notes.refuse((record if plant.settings.start else rows[0]).place(sheet, field), error)
    for record, minutes in zip(moments, working_minutes(plant, moments.values()), strict=True):
        record.values[field] = minutes


def meant_moment(plant: Plant, column: Column, moment: datetime, typed: Raw) -> datetime:
    """Due on a day means by the end of it. Raises InputError if it cannot be counted from Start."""
    if plant.settings.start is None:
        raise InputError(Message("A date here needs a Start on Settings."))
    if abs(moment - plant.settings.start) > LONGEST_HORIZON:
        raise InputError(Message("This is more than ten years from Start. Check the year."))
    return moment + DAY * (column.field == "due" and is_whole_day(typed))


def working_minutes(plant: Plant, moments: Collection[datetime]) -> list[float]:
    """From Start, on the general Shifts and Downtime."""
    start = plant.settings.start
    if start is None or not moments:
        return []
    working = working_time(plant, None, start, max(start, *moments) + DAY)
    return working.worked_by([minutes_between(start, moment) for moment in moments]).tolist()
