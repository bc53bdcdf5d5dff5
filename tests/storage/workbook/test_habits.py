"""Each habit, on every sheet at once, gives the same plant as the clean workbook."""

from datetime import datetime, time

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, to_excel

from storage.schema import sheets
from storage.schema.vocabulary import synonyms
from tests.storage.workbook.books import EVERYTHING, LOTS


def cells(change):
    return lambda rows: [rows[0], *([change(cell) for cell in row] for row in rows[1:])]


def headers(change):
    return lambda rows: [[change(text) for text in rows[0]], *rows[1:]]


def is_number(cell):
    return isinstance(cell, int | float)


def with_commas(cell):
    return f"{cell:,.2f}".translate(str.maketrans(",.", ".,")) if is_number(cell) else cell


def with_total(rows):
    sums = [sum(filter(is_number, column)) or None for column in zip(*rows[1:], strict=True)]
    return [*rows, [], ["TOTAL", *sums[1:]]]


HABITS = {
    "titles": lambda rows: [["Plan for 2027"], ["Printed", datetime(2026, 12, 1)], [], *rows],
    "offset": lambda rows: [[], [], *([None, None, *row] for row in rows)],
    "empty rows": lambda rows: [line for row in rows for line in (row, [" "])],
    "empty column": lambda rows: [[row[0], None, *row[1:]] for row in rows],
    "total row": with_total,
    "notes": lambda rows: [["Notes", *rows[0]], *(["ask Ana", *row] for row in rows[1:])],
    "repeated header": lambda rows: [*rows[:2], rows[0], *rows[2:]],
    "reversed columns": lambda rows: [row[::-1] for row in rows],
    "upper case": headers(str.upper),
    "underscores": headers(lambda text: text.replace(" ", "_")),
    "stray spaces": cells(lambda cell: f" {cell}\xa0" if isinstance(cell, str) else cell),
    "all text": cells(lambda cell: None if cell is None else str(cell)),
    "dashes": cells(lambda cell: "-" if cell is None else cell),
    "decimal commas": cells(with_commas),
    "serials": cells(lambda cell: to_excel(cell) if isinstance(cell, datetime | time) else cell),
    "day first": cells(lambda c: f"{c:%d/%m/%Y %H:%M}" if isinstance(c, datetime) else c),
    "month first": cells(lambda c: f"{c:%m/%d/%y %I:%M %p}" if isinstance(c, datetime) else c),
}


@pytest.mark.parametrize("habit", HABITS)
def test_a_habit_changes_nothing(books, habit):
    messy = {name: HABITS[habit](rows) for name, rows in EVERYTHING.items()}
    reading = books.read(messy)
    assert reading.plant == books.plant(EVERYTHING)
    assert not reading.warnings


def test_the_clean_workbook_fills_every_sheet(books):
    plant = books.plant(EVERYTHING)
    assert all(getattr(plant, sheet.field) for sheet in sheets.TABLES)
    assert plant.settings.start == datetime(2027, 1, 4)
    assert plant.shifts[0].days == (0, 1, 2, 3, 4)
    assert (plant.changeovers[0].machine, plant.changeovers[0].anticipatory) == (None, False)


@pytest.mark.parametrize("pick", [0, -1])
def test_synonyms_name_every_sheet_and_column(books, pick):
    known = synonyms()
    other = {
        known["sheets"][name][pick]: headers(lambda h: known["columns"].get(h, [h])[pick])(rows)
        for name, rows in EVERYTHING.items()
    }
    assert books.plant(other) == books.plant(EVERYTHING)


def test_the_1904_date_system(books):
    def from_1904(book):
        book.epoch = CALENDAR_MAC_1904
        book["Periods"]["B2"] = to_excel(datetime(2027, 1, 4), CALENDAR_MAC_1904)
        book["Periods"]["B2"].number_format = "General"

    assert books.plant(EVERYTHING, edit=from_1904) == books.plant(EVERYTHING)


def test_names_match_in_any_case_spacing_and_accents(books):
    rates = [LOTS["Rates"][0], ["COLA", "line1", 2], ["Cóla", "LINE  2", 3], ["lime", "Line 2", 4]]
    assert books.plant(Rates=rates) == books.plant()


def test_codes_keep_their_zeros_and_match_as_numbers(books):
    def pad(book):
        book["Items"]["A3"].number_format = "00000"

    plant = books.plant(
        edit=pad,
        Items=[["Item"], ["00731"], [42], [4410]],
        Rates=[LOTS["Rates"][0], [731, "Line 1", 1], ["00042", "Line 1", 1], ["4410", "Line 1", 1]],
        Demand=[["Item", "W1", "W2"], [731, 1, 1]],
    )
    assert [rate.item for rate in plant.rates] == ["00731", "00042", "4410"]


def test_a_number_that_fits_two_codes_is_refused(books):
    items = [*LOTS["Items"], ["0731"], ["00731"]]
    assert "Rates!A5" in books.errors(Items=items, Rates=[*LOTS["Rates"], [731, "Line 1", 1]])


def test_merged_cells_repeat_down_but_a_merged_quantity_is_refused(books):
    assert books.plant(edit=lambda book: book["Rates"].merge_cells("A2:A3")) == books.plant()
    assert "Demand!C2" in books.errors(edit=lambda book: book["Demand"].merge_cells("B2:C2"))


def test_an_item_may_be_called_total(books):
    def renamed(name):
        return {
            sheet: cells(lambda cell: name if cell == "Lime" else cell)(rows)
            for sheet, rows in LOTS.items()
        }

    for name in "Total Care", "Total":
        assert books.plant(renamed(name)).demand[-1].item == name


def test_subtotals_banners_and_footnotes_are_passed_over(books):
    head, *rows = LOTS["Rates"]
    rates = [
        head,
        ["Fizzy drinks"],
        *rows[:2],
        ["Cola", "Total", 5],
        rows[2],
        ["Lime total", None, 4],
    ]
    reading = books.read(
        edit=lambda book: book["Rates"].merge_cells("A2:C2"),
        Rates=rates,
        Items=[*LOTS["Items"], [], ["Source: stock count of Monday"]],
    )
    assert reading.plant == books.plant()
    assert [w.values["place"] for w in reading.warnings] == ["Items!A5", "Rates!A2", "Rates!A7"]


@pytest.mark.parametrize(
    ("top", "cell"),
    [
        ([["Setup time (h)"]], 1.5),
        ([["setup_time_h"]], 1.5),
        ([["Setup time in hours"]], "1,5"),
        ([["Tempo de setup [s]"]], 5400),
        ([["Setup time"], ["(h)"]], 1.5),
        ([["Setup time (h)"]], time(1, 30)),
        ([["Setup time"]], "1h30"),
        ([["Setup time (s)"]], "90 min"),
    ],
)
def test_units_of_time(books, top, cell):
    head, *rows = LOTS["Rates"]
    rates = [head + top[0], *([None] * 3 + row for row in top[1:]), *([*r, cell] for r in rows)]
    assert books.plant(Rates=rates).rates[0].setup_time == 90


def test_a_unit_in_the_number_format_or_the_title_counts(books):
    def in_hours(book):
        book["Rates"]["C2"].number_format = '0.0 "h"'

    assert books.plant(edit=in_hours).rates[0].time_per_unit == 120
    reading = books.read(
        Capacity=[["Capacity in hours"], ["Machine", "W1", "W2"], ["Line 1", 40, 1]]
    )
    assert reading.plant.capacity[0].minutes == 2400
    assert "Capacity!A1" in str(reading.warnings[0])


def test_a_header_in_two_rows(books):
    head, *rows = LOTS["Rates"]
    rates = [[None] * 3 + ["Setup"], [*head, "Time", "Cost"], *([*row, 30, 8] for row in rows)]
    rate = books.plant(Rates=rates, edit=lambda b: b["Rates"].merge_cells("D1:E1")).rates[0]
    assert (rate.time_per_unit, rate.setup_time, rate.setup_cost, rate.unit_cost) == (2, 30, 8, 0)


def test_settings_need_no_header(books):
    settings = books.plant(Settings=[["Whole units", True], ["Hours per day", 7.5]]).settings
    assert (settings.whole_units, settings.minutes_per_day) == (True, 450)
