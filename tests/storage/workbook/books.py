"""Small workbooks as lists of rows, for tests to vary."""

from datetime import datetime, time
from pathlib import Path

import pytest
from openpyxl import Workbook

from solver.messages import InputError
from storage.workbook import ImportChoices, read_workbook

MESSY = Path(__file__).parents[2] / "data" / "messy"
MONDAYS = [datetime(2027, 1, day) for day in (4, 11, 18, 25)]

LOTS = {
    "Items": [["Item", "Initial stock", "Holding cost"], ["Cola", 10, 0.5], ["Lime", 0, 0.25]],
    "Machines": [["Machine"], ["Line 1"], ["Line 2"]],
    "Rates": [
        ["Item", "Machine", "Time per unit"],
        ["Cola", "Line 1", 2],
        ["Cola", "Line 2", 3],
        ["Lime", "Line 2", 4],
    ],
    "Demand": [["Item", "W1", "W2"], ["Cola", 100, 1200], ["Lime", 0, 50]],
    "Capacity": [["Machine", "W1", "W2"], ["Line 1", 2400, 1800], ["Line 2", 1200, 600]],
}

# Every sheet, and all three questions.
EVERYTHING = LOTS | {
    "Settings": [
        ["Setting", "Value"],
        ["Plant name", "North"],
        ["Start", MONDAYS[0]],
        ["Whole units", "yes"],
        ["Warehouse", 5000.5],
        ["Service level", 0.95],
    ],
    "Items": [
        ["Item", "Family", "Initial stock", "Holding cost", "Syrup", "Syrup per unit"],
        ["Cola", "Dark", -10, 0.5, "Brown", 0.2],
        ["Lime", "Light", 0, 0.25, "Green", 0.3],
    ],
    "Machines": [
        ["Machine", "Stage", "Initial item", "Available from"],
        ["Line 1", "Mix", "Cola", 30],
        ["Line 2", "Fill", None, 0],
    ],
    "Changeovers": [
        ["Machine", "From", "To", "Time", "Cost", "Anticipatory"],
        [None, "Dark", "Light", 45, 12.5, "no"],
        ["Line 2", "Lime", "Cola", 15, 4, "yes"],
    ],
    "Periods": [["Period", "Start", "End"], ["W1", *MONDAYS[:2]], ["W2", *MONDAYS[1:3]]],
    "Shifts": [["Machine", "Days", "Start", "End"], [None, "Mon-Fri", time(6), time(22)]],
    "Downtime": [
        ["Machine", "Start", "End", "Reason"],
        [None, datetime(2027, 1, 13, 8), datetime(2027, 1, 13, 12), "Audit"],
    ],
    "Period costs": [["Period", "Item", "Machine", "Unit cost"], ["W2", "Cola", "Line 1", 1.5]],
    "Tanks": [["Machine", "Syrup", "Min batch", "Max batch"], ["Line 1", "Brown", 10, 1500]],
    "Tank changeovers": [["From", "To", "Time", "Cost"], ["Brown", "Brown", 30, 2.5]],
    "Test cells": [["Item", "Slots", "Empty slot cost"], ["Lime", 40, 0.75]],
    "Stages": [["Stage", "Buffer slots", "Transport time"], ["Mix", 2, 6], ["Fill", None, None]],
    "Jobs": [
        ["Job", "Item", "Quantity", "Release", "Due"],
        ["J1", "Cola", 5, 60, 600],
        ["J2", "Lime", 7, 0, None],
    ],
    "Pull": [["Item", "Demand per day", "Service level"], ["Cola", 12.5, 0.9], ["Lime", 4, None]],
}


class Books:
    """Saves and reads workbooks. Keywords replace sheets of `base`; None removes one."""

    def __init__(self, folder):
        self.folder = folder

    def save(self, base=LOTS, edit=None, **sheets):
        book = Workbook()
        book.remove(book.active)
        for name, rows in (base | sheets).items():
            if rows is not None:
                page = book.create_sheet(name)
                for row in rows:
                    page.append(row)
        if edit:
            edit(book)
        book.save(self.folder / "plant.xlsx")
        return self.folder / "plant.xlsx"

    def read(self, base=LOTS, choices=None, edit=None, **sheets):
        return read_workbook(self.save(base, edit, **sheets), choices)

    def plant(self, base=LOTS, **changes):
        return self.read(base, **changes).plant

    def warnings(self, base=LOTS, **changes):
        return "\n".join(map(str, self.read(base, **changes).warnings))

    def errors(self, base=LOTS, **changes):
        with pytest.raises(InputError) as refused:
            self.read(base, **changes)
        return str(refused.value)

    def extract(self, content, name="extract.csv", base=LOTS, **choices):
        """The reading of a CSV file over the plant of `base`."""
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_workbook(path, ImportChoices(**choices), self.plant(base))


def demand(plant):
    return {(row.item, row.period): row.quantity for row in plant.demand}
