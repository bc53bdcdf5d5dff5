from dataclasses import replace
from datetime import datetime

import pytest
from openpyxl import load_workbook

from solver.messages import InputError
from solver.plant import Demand, Item, Job, Period, Rate
from storage.schema import sheets
from storage.schema.ordering import in_sheet_order
from storage.workbook import read_workbook, write_plant, write_template
from tests.plants import random_plant
from tests.storage.workbook.books import EVERYTHING, LOTS


@pytest.fixture
def again(tmp_path):
    def write_and_read(plant):
        write_plant(plant, tmp_path / "written.xlsx")
        return read_workbook(tmp_path / "written.xlsx").plant

    return write_and_read


def test_every_sheet_comes_back(books, again):
    plant = books.plant(EVERYTHING)
    assert again(plant) == plant
    odd = replace(plant, jobs=(Job("J", "Cola", 0.1 + 0.2, 46392.0),))  # As long as a date serial.
    assert again(odd) == odd


def test_a_setting_without_a_value_gets_no_row(books, tmp_path):
    write_plant(books.plant(), tmp_path / "written.xlsx")
    values = {row[0]: row[1] for row in load_workbook(tmp_path / "written.xlsx")["Settings"].values}
    assert "Whole units" in values
    assert None not in values.values()


@pytest.mark.parametrize("seed", range(12))
def test_random_plants_come_back(seed, again):
    plant = in_sheet_order(random_plant(seed))
    assert again(plant) == plant


def test_text_stays_text(books, again, tmp_path):
    names = [
        "=1+1",
        "00731",
        "731",
        "1.50",
        "<b>'x\"",
        "_x0041_",
        "2027-01-04",
        "TRUE",
        "Sum of us",
    ]
    plant = replace(
        books.plant(),
        items=tuple(map(Item, names, ["A+", "A-", "=A", "A", "1.5", "1-5", None, None, None])),
        rates=tuple(Rate(name, "Line 1", 1.0) for name in names),
        demand=tuple(Demand(name, "W1", 1.0) for name in names),
    )
    assert again(plant) == plant
    assert load_workbook(tmp_path / "written.xlsx")["Items"]["A2"].data_type == "s"


@pytest.mark.parametrize(
    "periods",
    [
        [Period("W2"), Period("W1")],
        [Period("Jan 2027"), Period("Notes"), Period("03/04/2027"), Period("=A1")],
        [Period("A", datetime(2027, 1, 4), datetime(2027, 1, 10)),
         Period("B", datetime(2027, 1, 11), datetime(2027, 1, 17))],
    ],
)  # fmt: skip
def test_periods_that_a_reader_might_reinterpret(books, again, periods):
    demand = tuple(Demand("Cola", period.name, 5.0) for period in periods)
    plant = replace(books.plant(), periods=tuple(periods), demand=demand, capacity=())
    assert again(plant) == plant


def test_the_template_explains_every_column_and_imports_once_filled(books, tmp_path):
    path = tmp_path / "template.xlsx"
    write_template(path)
    with pytest.raises(InputError, match=r"^Demand: There is nothing to plan[^\n]*$"):
        read_workbook(path)

    book = load_workbook(path)
    explained = {row[-1] for row in book["Read me"].values}
    assert explained >= {str(column.help) for sheet in sheets.SHEETS for column in sheet.columns}
    for name, (head, *rows) in LOTS.items():
        headers = [cell.value for cell in book[name][1]]
        for row in rows:
            book[name].append({headers.index(h) + 1: v for h, v in zip(head, row, strict=True)})
    for name in "Demand", "Capacity":
        book[name].delete_cols(4, 2)
    book.save(path)
    reading = read_workbook(path)
    assert (reading.plant, reading.warnings) == (books.plant(), ())
