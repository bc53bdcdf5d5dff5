from datetime import date, datetime
from itertools import pairwise

import pytest

from solver.calendar import calendar_minutes
from storage.workbook import ImportChoices
from tests.storage.workbook.books import EVERYTHING, LOTS, MONDAYS, demand

UNCAPPED = LOTS | {"Capacity": None}
PERIODS = EVERYTHING["Periods"]


def headed(*labels):
    return UNCAPPED | {"Demand": [["Item", *labels], ["Cola", *range(1, len(labels) + 1)]]}


def spans(plant):
    return [(period.start, period.end) for period in plant.periods]


@pytest.mark.parametrize(
    "labels",
    [
        (MONDAYS[0], date(2027, 1, 11), "2027-01-18"),
        ("04/01/2027", "11/01/2027", "18/01/2027"),
        ("1/4/27", "1/11/27", "1/18/27"),
        (46391, 46398, 46405),
        ("4 Jan 2027", "Jan 11, 2027", "18-jan-27"),
        ("2027-W01", "W2 2027", "Semana 3/2027"),
        ("w/c 4 Jan 2027", "w/c 11 Jan 2027", "w/c 18 Jan 2027"),
        MONDAYS[2::-1],
    ],
)
def test_weeks(books, labels):
    assert spans(books.plant(headed(*labels))) == list(pairwise(MONDAYS))


@pytest.mark.parametrize(
    "labels",
    [
        ("Feb 2027", "March 2027"),
        ("fev/27", "mar/27"),
        ("2027-02", "03/2027"),
        (date(2027, 2, 1), date(2027, 3, 1)),
    ],
)
def test_months(books, labels):
    february, march, april = (datetime(2027, month, 1) for month in (2, 3, 4))
    assert spans(books.plant(headed(*labels))) == [(february, march), (march, april)]


@pytest.mark.parametrize(
    "labels",
    [
        ("Jan 04", "Jan 11"),
        ("W52", "W1"),
        ("Dec", "Jan"),
        ("Week 9", "Week 10"),
        ("Period 1", "Period 2"),
        ("Dia 100", "Dia 101"),
        ("Spring", "Autumn"),
        (1, 2),
    ],
)
def test_names_without_dates_keep_their_order(books, labels):
    periods = books.plant(headed(*labels)).periods
    assert [(p.name, p.start) for p in periods] == [(str(label), None) for label in labels]


def test_shuffled_columns_are_put_in_order_with_a_warning(books):
    reading = books.read(Demand=[["Item", "W2", "W1"], ["Cola", 1200, 100], ["Lime", 50, 0]])
    assert reading.plant == books.plant()
    assert "W1, W2" in str(reading.warnings[0])


def test_dates_that_nothing_settles_name_the_cell_and_the_flag(books):
    book = headed("03/04/2027", "10/04/2027")
    errors = books.errors(book)
    assert errors.startswith("Demand!B1") and "--dates dmy" in errors and "\n" not in errors
    assert books.plant(book, choices=ImportChoices(dates="mdy")).periods[0].name == "2027-03-04"
    holiday = [["Start", "End"], ["21/04/2027", "22/04/2027"]]
    assert books.plant(book, Downtime=holiday).periods[0].name == "2027-04-03"


def test_dated_orders_fall_into_periods(books):
    lines = [
        ["Order", "Item", "Due date", "Quantity"],
        [1, "Cola", date(2027, 1, 10), 1],
        [2, "Cola", date(2027, 1, 11), 2],
        [3, "Cola", datetime(2027, 1, 17, 23), 4],
        [4, "Cola", date(2026, 12, 30), 8],
        [5, "Cola", date(2027, 1, 18), 16],
    ]
    reading = books.read(Demand=lines, Periods=PERIODS)
    assert demand(reading.plant) == {("Cola", "W1"): 9, ("Cola", "W2"): 6}
    assert [w.values["place"] for w in reading.warnings] == ["Demand!C5", "Demand!C6"]
    assert "Periods sheet" in books.errors(Demand=lines)
    assert "Periods sheet" in books.errors(UNCAPPED, Demand=lines)


def test_order_lines_alone_give_periods_in_order(books):
    def names(*labels):
        lines = [["Item", "Period", "Quantity"], *(["Cola", label, 1] for label in labels)]
        return [period.name for period in books.plant(UNCAPPED, Demand=lines).periods]

    assert names("W10", "W9", "W11") == ["W9", "W10", "W11"]
    assert names("W1", "W52", "W2") == ["W52", "W1", "W2"]
    assert names("Jan", "Nov", "Dec") == ["Nov", "Dec", "Jan"]


def test_a_negative_order_line_is_not_hidden_in_the_sum(books):
    lines = [["Item", "Period", "Quantity"], ["Cola", "W1", 9], ["Cola", "W1", -2]]
    assert "Demand!C3" in books.errors(Demand=lines)


def test_an_end_may_be_the_last_day(books):
    days = [["W1", MONDAYS[0], datetime(2027, 1, 10)], ["W2", MONDAYS[1], datetime(2027, 1, 17)]]
    reading = books.read(Periods=[PERIODS[0], *days])
    assert reading.plant == books.plant(Periods=PERIODS)
    assert "last day" in str(reading.warnings[0])


def test_a_holiday_may_be_one_date(books):
    day = date(2027, 1, 5)
    plant = books.plant(Periods=PERIODS, Downtime=[["Start", "End"], [day, day]])
    assert calendar_minutes(plant, "Line 1")[0].minutes == 6 * 1440


def test_a_list_of_holidays(books):
    holidays = [["Date", "Holiday"], [date(2027, 1, 6), "Epiphany"]]
    (stop,) = books.plant(Periods=PERIODS, Holidays=holidays).downtime
    assert (stop.start.day, stop.end.day, stop.reason) == (6, 7, "Epiphany")


def test_days_and_months_are_not_taken_for_the_weeks_they_begin(books):
    daily = [["Machine", *MONDAYS[:2], date(2027, 1, 12)], ["Line 1", 480, 480, 480]]
    assert "Capacity!D1" in books.errors(Periods=PERIODS, Capacity=daily)
    week = [PERIODS[0], ["W5", datetime(2027, 2, 1), datetime(2027, 2, 8)]]
    assert "Demand!B1" in books.errors(headed("Feb 2027"), Periods=week)


def test_capacity_may_run_further_than_demand_but_not_beside_it(books):
    further = [["Machine", "W1", "W2", "W3"], ["Line 1", 1, 2, 3], ["Line 2", 1, 2, 3]]
    assert "W3" in books.warnings(Capacity=further)
    assert "Capacity!C1" in books.errors(Capacity=[["Machine", "W1", "W22"], ["Line 1", 1, 2]])


def test_dates_on_jobs_become_working_minutes(books):
    jobs = [
        ["Job", "Item", "Release", "Due"],
        ["J1", "Cola", datetime(2027, 1, 5, 8), date(2027, 1, 5)],
        ["J2", "Cola", "2027-01-09 12:00", 45],
    ]
    read = books.plant(EVERYTHING, Jobs=jobs).jobs
    assert [(job.release, job.due) for job in read] == [(960 + 120, 1920), (4800, 45)]
    settings = [["Setting", "Value"], ["Service level", 0.9]]
    assert "Jobs!C2: A date here needs a Start" in books.errors(
        EVERYTHING, Jobs=jobs, Settings=settings
    )
    serials = books.read(EVERYTHING, Jobs=[["Job", "Item", "Release"], ["J1", "Cola", 46392]])
    assert serials.plant.jobs[0].release == 960 and "as dates" in str(serials.warnings[0])


def test_only_demand_gives_periods(books):
    assert books.plant(EVERYTHING, Demand=None).periods == ()


@pytest.mark.parametrize("labels", [("Week 1", "Week 2"), ("W01", "wk-2"), ("Semana 1", "KW 2")])
def test_a_week_is_found_under_its_other_names(books, labels):
    expected = {("Cola", "W1"): 1, ("Cola", "W2"): 2}
    assert demand(books.plant(headed(*labels), Periods=PERIODS)) == expected
    for base in LOTS, EVERYTHING:
        plant = books.extract(f"Item,{','.join(labels)}\nCola,1,2\n", "demand.csv", base).plant
        assert (demand(plant), plant.capacity) == (expected, books.plant(base).capacity)
    capacity = [["Machine", *labels], *LOTS["Capacity"][1:]]
    assert books.plant(Capacity=capacity) == books.plant()


@pytest.mark.parametrize("label", ["Month 1", "S1", "1", "Week 3"])
def test_another_span_or_number_is_not_taken_for_a_week(books, label):
    errors = books.errors(headed(label), Periods=PERIODS)
    assert errors.startswith(f"Demand!B1: “{label}” is not one of the periods.")
    assert "The periods are W1, W2." in errors


def test_one_week_under_two_names_is_not_added_up(books):
    assert "Two columns are headed W1" in books.errors(headed("W1", "Week 1"), Periods=PERIODS)
