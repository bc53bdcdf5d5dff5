"""Grids and lists of the same data give the same plant."""

import pytest

from solver.plant import Changeover
from tests.storage.workbook.books import EVERYTHING, LOTS, demand

PAIRS = [["Cola", "-", 30], ["Lime", 45, "-"]]


@pytest.mark.parametrize(
    "sheets",
    [
        {
            "Demand": [
                ["Item", "Week", "Qty"],
                ["Lime", "W2", 50],
                ["Cola", "W2", 1000],
                ["Cola", "w1", 100],
                ["Cola", "W2", 200],
            ]
        },
        {"Demand": [["Period", "Cola", "Lime"], ["W1", 100, None], ["W2", 1200, 50]]},
        {"Demand": [[None, "W1", "W2"], *LOTS["Demand"][1:]]},
        {"Demand": [["Item \\ Week", "W1", "W2"], *LOTS["Demand"][1:]]},
        {
            "Demand": [
                ["Item", "Customer", "W1", "W2", "Total 2027"],
                ["Cola", "A", 60, 1200, 1260],
                ["Cola", "B", 40, 0, 40],
                ["Lime", "A", 0, 50, 50],
            ]
        },
        {
            "Demand": None,
            "Demand (000)": [["Item", "W1", "W2"], ["Cola", 0.1, 1.2], ["Lime", 0, 0.05]],
        },
        {
            "Capacity": [
                ["Machine", "Period", "Hours"],
                ["Line 2", "W1", 20],
                ["Line 2", "W2", 10],
                ["Line 1", "W1", 40],
                ["Line 1", "W2", 30],
            ]
        },
        {"Capacity": [["Machine", "W1 (h)", "W2 (h)"], ["Line 1", 40, 30], ["Line 2", 20, 10]]},
        {
            "Rates": [
                ["Minutes per unit"],
                ["Item", "Line 1", "Line 2"],
                ["Cola", 2, 3],
                ["Lime", "x", 4],
            ]
        },
        {
            "Rates": None,
            "Units per hour": [[None, "Line 1", "Line 2"], ["Cola", 30, 20], ["Lime", 0, 15]],
        },
        {
            "Rates": None,
            "Rates (s)": [["Machine", "Cola", "Lime"], ["Line 1", 120], ["Line 2", 180, 240]],
        },
        {
            "Rates": [
                ["Item", "Machine", "Time per unit", "Units per hour"],
                ["Cola", "Line 1", 2, 30],
                ["Cola", "Line 2", None, 20],
                ["Lime", "Line 2", 4],
                ["Lime", "Line 1", "-", "-"],
            ]
        },
        {
            "Rates": None,
            "Rates Line 1": [["Item", "Speed (pcs/h)"], ["Cola", 30]],
            "Line 2 rates": [["Item", "Time (min/1000)"], ["Cola", 3000], ["Lime", 4000]],
        },
        {
            "Items": [["Item", "Holding cost"], ["Cola", 0.5], ["Lime", 0.25]],
            "Stock": [["SKU", "Qty"], ["cola", 10]],
        },
    ],
)
def test_another_layout_of_the_same_plant(books, sheets):
    reading = books.read(**sheets)
    assert reading.plant == books.plant()
    assert not reading.warnings


def test_a_grid_that_does_not_say_what_it_holds_is_read_with_a_warning(books):
    reading = books.read(Rates=[["Item", "Line 1", "Line 2"], ["Cola", 2, 3], ["Lime", None, 4]])
    assert reading.plant == books.plant()
    assert "read as Time per unit" in str(reading.warnings[0])


def test_grids_of_other_rate_columns_join_the_rates(books):
    grid = [["Item", "Line 1", "Line 2"], ["Cola", 5, 6], ["Lime", 0, 7]]
    rates = books.plant(LOTS | {"Setup times": grid, "Unit costs": grid}).rates
    assert [(rate.setup_time, rate.unit_cost) for rate in rates] == [(5, 5), (6, 6), (7, 7)]


@pytest.mark.parametrize("corner", ["From \\ To", None, "De/Para", "From", "To → From ↓"])
def test_from_is_down_the_side(books, corner):
    plant = books.plant(LOTS | {"Changeover times": [[corner, "Cola", "Lime"], *PAIRS]})
    assert plant.changeovers == (
        Changeover(None, "Cola", "Lime", 30),
        Changeover(None, "Lime", "Cola", 45),
    )


def test_a_corner_may_turn_the_grid(books):
    plant = books.plant(LOTS | {"Changeover times": [["To \\ From", "Cola", "Lime"], *PAIRS]})
    assert Changeover(None, "Lime", "Cola", 30) in plant.changeovers


def test_times_for_one_machine_take_the_costs_for_all(books):
    grid = [["From \\ To", "Cola", "Lime"], *PAIRS]
    plant = books.plant(LOTS | {"Custos de troca": grid, "Line 2 changeovers (h)": grid})
    assert Changeover("Line 2", "Cola", "Lime", 1800, 30) in plant.changeovers


def test_grids_stacked_by_machine_and_titled_grids(books):
    stacked = [["Machine", "From", "Cola", "Lime"], *(["Line 2", *row] for row in PAIRS)]
    titled = [["Changeover times - Line 2"], [None, "Cola", "Lime"], *PAIRS]
    for grid in stacked, titled:
        assert books.plant(Changeovers=grid).changeovers[0] == Changeover(
            "Line 2", "Cola", "Lime", 30
        )


def test_tank_changeovers_as_a_grid(books):
    grid = [["From \\ To", "Brown", "Green"], ["Brown", 30, 60], ["Green", 70, 35]]
    plant = books.plant(EVERYTHING | {"Tank changeovers": None, "Tank changeover times": grid})
    assert [row.time for row in plant.tank_changeovers] == [30, 60, 70, 35]


def test_a_slip_in_a_grids_header_is_an_error_there(books):
    errors = books.errors(LOTS | {"Changeover times": [[None, "Cola", "Lmie"], *PAIRS]})
    assert errors.startswith("Changeover times!C1") and "Did you mean “Lime”" in errors


def test_a_column_of_prices_is_not_a_period(books):
    reading = books.read(Demand=[["Item", "Price", "W1", "W2"], ["Cola", 3, 100, 1200]])
    assert demand(reading.plant) == {("Cola", "W1"): 100, ("Cola", "W2"): 1200}
    assert "Demand!B1" in str(reading.warnings[0])


def test_a_repeated_row_or_column_of_demand_is_refused(books):
    assert "Demand!A4" in books.errors(Demand=[*LOTS["Demand"], ["Cola", 100, 1200]])
    assert "Demand!D1" in books.errors(Demand=[["Item", "W1", "W2", "W2"], ["Cola", 1, 2, 3]])


@pytest.mark.parametrize("machine", ["H", "M2", "10", "A", "Filling line number twelve"])
def test_a_machine_in_a_sheets_name_is_never_taken_for_a_unit(books, machine):
    name = f"Changeover times {machine}"[:31]
    sheets = {"Machines": [*LOTS["Machines"], [machine]], name: [[None, "Cola", "Lime"], *PAIRS]}
    assert books.plant(LOTS | sheets).changeovers[0] == Changeover(machine, "Cola", "Lime", 30)
