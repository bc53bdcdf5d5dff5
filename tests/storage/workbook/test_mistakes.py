"""What is wrong or unclear is named with its cell, and never read as something else."""

from datetime import datetime

import pytest

from storage.workbook import ImportChoices
from tests.storage.workbook.books import EVERYTHING, LOTS, demand


def rates_with(header, cell=1):
    head, *rows = LOTS["Rates"]
    return {"Rates": [[*head, header], *([*row, cell] for row in rows)]}


def demand_of(*cells):
    return {"Demand": [["Item", "W1", "W2"], ["Cola", *cells]]}


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        (demand_of("n/a"), "Demand!B2: “n/a” is not a number"),
        (demand_of(datetime(2027, 1, 5)), "Demand!B2: “2027-01-05” is not a number"),
        (demand_of(True), "Demand!B2"),
        (demand_of("=1+1"), "Demand!B2: The formula has no saved value"),
        (demand_of("#N/A"), "Demand!B2: The cell shows the error"),
        (demand_of(1e300), "Demand!B2: Quantity is too large"),
        (demand_of("12 kg"), "Demand!B2"),
        ({"Demand": [["Item", "W1", "W2"], ["Cola", 1], [None, 5]]}, "Demand!A3: Item is empty"),
        (
            {"Demand": [["Item", "Period", "Quantity"], ["Cola", None, 5]]},
            "Demand!B2: Period is empty",
        ),
        ({"Demand": [["Item", "Period", "Amuont"], ["Cola", "W1", 5]]}, "no Quantity column"),
        ({"Demand": [["W1", "W2"], [1, 2]]}, "Demand!A1: The table has no Item column"),
        ({"Demand": None, "Demnad": LOTS["Demand"]}, "Did you mean “Demand”?"),
        ({"Rates": [["Item", "Machine", "Time per unti"], ["Cola", "Line 1", 1]]}, "Rates!C1"),
        ({"Rates": [["Item", "Machine", "Rate"], ["Cola", "Line 1", 1]]}, "Rates!C1: The unit"),
        ({"Rates": [*LOTS["Rates"], ["Lime", "Line 1"]]}, "Rates!C5: Time per unit is empty"),
        ({"Rates": [["Item", "Line 1", "Line 2"], ["Cola", 0, 1]]}, "Rates!B2: 0 may mean"),
        (rates_with("Setup time (days)"), "Rates!D1"),
        (rates_with("Min lot (h)"), "Rates!D1"),
        (rates_with("Time per unit"), "Rates!D1"),
        (rates_with("Units per hour", 99), "disagree"),
        (rates_with("Unit", "s"), "Rates!D1: This column seems to give units"),
        ({"Items": [*LOTS["Items"], ["cola ", 99]]}, "Items!A4: This repeats"),
        ({"Items": [["Item", "Holding cost (%)"], ["Cola", 2], ["Lime", 2]]}, "Items!B1"),
        ({"Settings": [["Setting", "Value"], ["Whole units", "maybe"]]}, "Settings!B2"),
        (
            {"Settings": [["Setting", "Value"], ["Plant name", "N"], ["Warehouse", -1]]},
            "Settings!B3",
        ),
        ({"Settings": [["Setting", "Value"], ["Warehouse", 1], ["Warehouse", 2]]}, "Settings!B3"),
        ({"Stock": [["Item", "On hand"], ["Colla", 5]]}, "Stock!A2"),
    ],
)
def test_a_mistake_is_named_once(books, sheets, expected):
    errors = books.errors(**sheets)
    assert expected in errors
    assert errors.count("\n") <= 2


def test_a_header_at_fault_does_not_bring_errors_on_other_sheets(books):
    dated = [["Machine", datetime(2027, 1, 4)], ["Line 1", 5]]
    errors = books.errors(Demand=[["Thing", "W1"], ["Cola", 1]], Capacity=dated)
    assert errors == "Demand!A1: The table has no Item column."


def test_no_cell_can_crash_the_reader(books):
    """Every cell of every sheet is spoilt at once, a column at a time."""
    for position in range(4):
        for junk in None, "?", -1:
            spoilt = {
                name: [
                    head,
                    *([junk if n == position else c for n, c in enumerate(r)] for r in rows),
                ]
                for name, (head, *rows) in EVERYTHING.items()
            }
            assert "!" in books.errors(spoilt)


def test_the_rest_of_the_workbook_settles_a_separator(books):
    def read(holding_cost, **more):
        items = [["Item", "Holding cost"], ["Cola", holding_cost], ["Lime", 1]]
        return demand(books.plant(Items=items, **demand_of("1.234"), **more))["Cola", "W1"]

    assert (read("0,5"), read("0.5"), read("1.000.000")) == (1234, 1.234, 1234)
    assert read(0.5, choices=ImportChoices(decimal="comma")) == 1234
    errors = books.errors(**demand_of("1.234"))
    assert errors.startswith("Demand!B2") and "--decimal comma" in errors
    assert "--decimal" in books.errors(**demand_of("1.234", "0,5"), **rates_with("Min lot", "0.5"))


def test_a_remembered_choice_that_the_file_contradicts_is_a_warning(books):
    choices = ImportChoices(decimal="comma")
    assert "decimal mark" in books.warnings(choices=choices, **demand_of("1.234", "0.5"))


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        (rates_with("Setpu time"), "“Setpu time” was ignored. Did you mean “Setup time”?"),
        (rates_with("Scrap"), "Rates!D1"),
        (rates_with(None), "no header"),
        (
            {"Changovers": [["From", "To", "Time"], ["Cola", "Lime", 5]]},
            "Did you mean “Changeovers”?",
        ),
        ({"Sheet7": [["From", "To", "Time"], ["Cola", "Lime", 5]]}, "Sheet7"),
        ({"Changeover times Lien 2": [[None, "Cola"], ["Lime", 5]]}, "“Changeover times Line 2”"),
        (
            {"Settings": [["Setting", "Value"], ["Whole unitz", "yes"]]},
            "Did you mean “Whole units”?",
        ),
        ({"Rates": [*LOTS["Rates"], LOTS["Rates"][1]]}, "Rates!A5: This repeats"),
        ({"Maintenance": [["Who", "Phone"], ["Ana", 5551]]}, "no column of Downtime"),
        ({"Machines": None}, "names on Rates"),
    ],
)
def test_what_is_ignored_is_a_warning_and_never_a_guess(books, sheets, expected):
    reading = books.read(**sheets)
    assert reading.plant == books.plant()
    assert expected in str(reading.warnings[0])


def test_sheets_and_columns_mapped_by_hand(books):
    theirs = [["Artikel", "Anlage", "Takt (s)", "Time"], ["Cola", "Line 1", 120, "?"]]
    choices = ImportChoices(
        sheets={"Tabelle1": "Rates", "Rates": ""},
        columns={
            "Rates": {
                "Artikel": "Item",
                "Anlage": "Machine",
                "Takt (s)": "Time per unit",
                "Time": "",
            },
            "Demand": {"Later": "*"},
        },
    )
    remembered = ImportChoices.from_json(choices.to_json())
    later = [["Item", "W1", "W2", "Later"], ["Cola", 1, 2, 3]]
    plant = books.plant(choices=remembered, Tabelle1=theirs, Demand=later)
    assert plant.rates == books.plant().rates[:1]
    assert demand(plant)["Cola", "Later"] == 3
