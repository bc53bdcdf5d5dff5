"""One CSV file replaces one table."""

from dataclasses import replace

import pytest

from solver.messages import InputError
from storage.workbook import read_workbook
from tests.storage.workbook.books import EVERYTHING, LOTS, demand

ACCENTED = {
    name: [["Limão" if cell == "Lime" else cell for cell in row] for row in rows]
    for name, rows in LOTS.items()
}


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "mac_roman"]
)
@pytest.mark.parametrize("separator", ",;\t|")
def test_encodings_and_separators(books, encoding, separator):
    text = "Item,W1,W2\r\nCola,7,8\r\nLimão,,9\r\n".replace(",", separator)
    reading = books.extract(text.encode(encoding), base=ACCENTED)
    assert demand(reading.plant) == {("Cola", "W1"): 7, ("Cola", "W2"): 8, ("Limão", "W2"): 9}
    assert not reading.warnings


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nItem;W1;W2\nCola;1.200,5;\n",
        'Demand, as of today\n\n"Item","W1","W2"\n"Cola","1,200.5","0"\n',
        "Item;Period;Quantity\rCola;W1;1000,25\rCola;W1;200,25",
        'Item, W1, W2,\n="Cola", 1200.5, 0,\n',
    ],
)
def test_only_that_table_changes(books, text):
    plant = books.extract(text, base=EVERYTHING).plant
    assert demand(plant) == {("Cola", "W1"): 1200.5}
    assert replace(plant, demand=()) == replace(books.plant(EVERYTHING), demand=())


def test_a_stock_count_keeps_the_items_and_their_costs(books):
    reading = books.extract("SKU,On hand\nLime,70\n", "stock_2027-01-04.csv")
    assert [(i.initial_stock, i.holding_cost) for i in reading.plant.items] == [
        (0, 0.5),
        (70, 0.25),
    ]
    assert "stock is now 0: Cola" in str(reading.warnings[0])
    with pytest.raises(InputError, match=r"A2.*Did you mean “Lime”"):
        books.extract("Item,Stock\nLmie,70\n")


def test_columns_that_the_file_lacks_keep_their_values(books):
    rates = books.extract("Item,Machine,Min lot\ncola,Line 2,5\n", table="Rates").plant.rates
    assert [(rate.machine, rate.time_per_unit, rate.min_lot) for rate in rates] == [
        ("Line 2", 3, 5)
    ]


def test_a_horizon_that_rolls_on(books):
    reading = books.extract("Item,W2,W3\nCola,1,2\n")
    assert [period.name for period in reading.plant.periods] == ["W2", "W3"]
    assert any("no Capacity in W3" in str(warning) for warning in reading.warnings)
    with pytest.raises(InputError, match="W3"):  # It would have no dates.
        books.extract("Item,W2,W3\nCola,1,2\n", base=EVERYTHING)


def test_dated_orders_fall_into_the_projects_periods(books):
    text = "Item,Date,Qty\nCola,2027-01-05,1\nCola,13/01/2027,2\n"
    assert demand(books.extract(text, base=EVERYTHING).plant) == {
        ("Cola", "W1"): 1,
        ("Cola", "W2"): 2,
    }


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Item,W1,W2\nCola,1,5,2\nLime,1,2\n", "A2: The line has 4 values"),
        ("Item,W1,W2\nCola,1,2\nLime,1", "cut short"),
        ('Item,W1,W2\n"Cola,1,2\n', "quotation mark"),
        ("Item,W1,W2\n", "no rows"),
        ("Item,W1,W2\nCola,1.234,2\n", "--decimal"),
        ("W1,W2\n1,2\n", "which table"),
        ("Apples,Pears\n1,2\n", "--csv Demand=FILE"),
    ],
)
def test_a_doubtful_file_is_refused(books, text, cause):
    with pytest.raises(InputError, match=cause):
        books.extract(text)


def test_a_csv_file_alone_is_no_plant(tmp_path):
    (tmp_path / "demand.xlsx").write_text("Item,W1\nCola,1\n", "utf-8")
    with pytest.raises(InputError, match="only replace one table"):
        read_workbook(tmp_path / "demand.xlsx")
