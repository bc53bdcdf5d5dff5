from datetime import datetime, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.messages import InputError
from storage.cells import Conventions, format_days, parse
from storage.cells.raw import Ambiguous
from storage.schema import sheets

STOCK = sheets.ITEMS.column("initial_stock")
SETUP = sheets.RATES.column("setup_time")
SERVICE = sheets.PULL_ITEMS.column("service_level")
DATE = sheets.DOWNTIME.column("start")
CLOCK = sheets.SHIFTS.column("start")
DAYS = sheets.SHIFTS.column("days")
SLOTS = sheets.STAGES.column("buffer_slots")

READINGS = [
    (STOCK, 1234.5, ["1234.5", "1234,5", "1,234.50", "1.234,5", "1 234,5", "1'234.5", "1.2345E3"]),
    (STOCK, 8, ["R$ 8,00", "$8", "8 €", "EUR 8", "８", "+8", "8 pcs", "'8"]),
    (STOCK, -8.5, ["-8.5", "−8,5", "(8.50)", "8.5-", "-$8.50", "$-8.5"]),
    (STOCK, 0.125, ["0.125", "0,125", ".125"]),
    (STOCK, None, ["", " ", "-", "—", None]),
    (SETUP, 90, [90, "1:30", "01:30:00", "1h30", "1.5 h", "5400 s"]),
    (SETUP, 90, [time(1, 30), timedelta(hours=1.5)]),
    (SETUP, 1500, ["25:00", datetime(1900, 1, 1, 1), timedelta(hours=25)]),
    (SERVICE, 0.975, [0.975, 97.5, "97.5%", "97,5 %"]),
    (SLOTS, None, ["unlimited", "sem limite"]),
    (DATE, datetime(2027, 1, 18), ["2027-01-18", "18.01.2027", "1/18/27", "20270118", 46405.0,
                                   "Mon 18 Jan 2027", "18 de janeiro de 2027",
                                   "January 18th, 2027"]),
    (DATE, datetime(2027, 1, 18, 14, 30), ["2027-01-18T14:30:00", "18/01/2027 2:30 pm",
                                           "2027-01-18 14:30+01:00", "18/01/2027 14h30"]),
    (CLOCK, time(6), ["6:00", "06:00:00", "6h", "6 am", "0600", "6.00", 6.0, 0.25]),
    (CLOCK, time(0), ["24:00", "12:00 AM", 0.0, timedelta(1)]),
    (DAYS, (0, 1, 2, 3, 4), ["Mon-Fri", "monday to friday", "Seg a Sex", "weekdays",
                             "segunda-feira a sexta-feira", "Mon – Wed, Thu and Fri", "2ª a 6ª"]),
    (DAYS, (0, 5, 6), ["Sat-Mon", "sáb, dom e seg", "Sat-Sun-Mon"]),
]  # fmt: skip


@pytest.mark.parametrize(("column", "value", "forms"), READINGS)
def test_forms_of_one_value(column, value, forms):
    assert {form: parse(column, form) for form in forms} == dict.fromkeys(forms, value)


@pytest.mark.parametrize(
    ("column", "forms"),
    [
        (
            STOCK,
            ["1,23,4", "1.2.3", "12 34", "5-10", "5%", "about 5", "5k", "NaN", "inf", "1/2", "$5k"],
        ),
        (SETUP, ["1:75", "2 days", "5 pcs", datetime(2027, 1, 1)]),
        (SLOTS, [1.5]),
        (DATE, ["31/02/2027", "2027", 5.0, "18/01", time(6), datetime(9999, 12, 31)]),
        (CLOCK, ["25:00", "6:60", 6.5, "noonish"]),
        (DAYS, ["Mon-", "Mon-Fir", 5.0]),
    ],
)
def test_what_is_refused(column, forms):
    for form in forms:
        with pytest.raises(InputError):
            parse(column, form, Conventions(".", "dmy"))


def test_two_readings_need_a_convention():
    for column, text in (STOCK, "1.234"), (STOCK, "12,500"), (DATE, "03/04/2027"):
        with pytest.raises(Ambiguous):
            parse(column, text)
    assert [parse(STOCK, "1.234", Conventions(mark)) for mark in ".,"] == [1.234, 1234]
    assert parse(DATE, "03/03/2027") == datetime(2027, 3, 3)


@given(st.sets(st.integers(0, 6), min_size=1))
def test_days_are_read_as_they_are_written(days):
    days = tuple(sorted(days))
    assert parse(DAYS, format_days(days)) == days


@given(st.integers(-(10**11), 10**11), st.sampled_from([".,", ",.", ", "]))
def test_money_in_any_convention(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(".,", marks))
    assert parse(STOCK, text) == cents / 100
