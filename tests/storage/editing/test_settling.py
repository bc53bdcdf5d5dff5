from dataclasses import replace
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.plant import Demand, Period, Rate
from storage.cells import Conventions
from storage.editing.checking import faults_since
from storage.editing.drafts import Place, moved_drafts
from storage.editing.layouts import layout_of
from storage.editing.settling import settle
from storage.schema import sheets
from storage.validate import faults
from tests.storage.editing.plants import FLOW, LOTS, PULL


class Session:
    def __init__(self, plant):
        self.plant, self.drafts = plant, {}

    def type(self, sheet, cells):
        typed = {Place(sheet, *cell): text for cell, text in cells.items()}
        settled = settle(self.plant, self.drafts, typed, Conventions(".", "dmy"))
        self.plant, self.drafts = settled.plant, settled.drafts

    @property
    def problems(self):
        return {p[1:]: str(draft.problem) for p, draft in self.drafts.items() if draft.problem}


def test_the_good_cells_of_a_block_apply_and_the_bad_ones_wait():
    session = Session(LOTS)
    session.type(sheets.RATES, {(0, 3): "lots", (0, 4): "1:30", (1, 3): "-2", (1, 5): "7"})
    assert session.plant.rates[0] == replace(LOTS.rates[0], setup_time=90)
    assert session.plant.rates[1] == replace(LOTS.rates[1], setup_cost=7)
    assert "not a number" in session.problems[0, 3]
    assert session.problems[1, 3] == "Unit cost cannot be negative."
    assert len(session.drafts) == 2


def test_a_new_row_waits_until_it_is_whole_and_takes_names_in_any_case():
    session = Session(LOTS)
    session.type(sheets.RATES, {(-1, 0): "LIMAO"})
    assert session.plant is LOTS
    assert set(session.problems) == {(-1, 1), (-1, 2)}
    session.type(sheets.RATES, {(-1, 1): "line 1", (-1, 2): "3"})
    assert (session.plant.rates[-1], session.drafts) == (Rate("Limão", "Line 1", 3), {})


def test_a_name_that_is_taken_waits_whichever_row_comes_first():
    for row, name in (0, "limão"), (2, "Cola"):
        session = Session(LOTS)
        session.type(sheets.ITEMS, {(row, 0): name, (row, 3): "9"})
        assert list(session.problems) == [(row, 0)]
        assert "listed twice" in session.problems[row, 0]
        assert session.plant.items[row] == replace(LOTS.items[row], holding_cost=9)
        assert session.plant.rates == LOTS.rates


def test_an_entry_applies_as_soon_as_another_sheet_allows_it():
    session = Session(LOTS)
    session.type(sheets.SHIFTS, {(0, 3): "10:00"})
    assert session.problems[0, 3].startswith("Capacity: Line 1 is given 2,000 min in W1")
    session.type(sheets.ITEMS, {(0, 3): "4"})
    assert (session.plant.items[0].holding_cost, session.plant.shifts) == (4, LOTS.shifts)
    session.type(sheets.CAPACITY, {(0, 1): "1200", (0, 2): ""})
    assert (session.plant.shifts[0].end.hour, session.drafts) == (10, {})


def test_periods_get_their_dates_cell_by_cell():
    session = Session(replace(LOTS, periods=(Period("W1"), Period("W2"))))
    dates = {(0, 1): "4/1/27", (0, 2): "11/1/27 0:00", (1, 1): "11/1/27", (1, 2): "18/1/27 0:00"}
    for cell, text in dates.items():
        assert session.plant.periods[0].start is None
        session.type(sheets.PERIODS, {cell: text})
    assert (session.plant, session.drafts) == (LOTS, {})


def test_no_demand_is_no_row_but_no_capacity_is_one():
    session = Session(LOTS)
    session.type(sheets.DEMAND, {(0, 1): "0", (1, 1): "5", (2, 2): ""})
    session.type(sheets.CAPACITY, {(0, 1): "0"})
    assert session.plant.demand == (Demand("Cola", "W2", 50), Demand("Cola Zero", "W1", 5))
    assert session.plant.capacity[0].minutes == 0


def test_a_date_in_a_job_counts_working_minutes_from_start():
    session = Session(FLOW)
    session.type(sheets.JOBS, {(1, 3): "05/01/2027 07:00", (1, 4): "05/01/2027"})
    assert (session.plant.jobs[1].release, session.plant.jobs[1].due) == (540, 960)
    session = Session(replace(FLOW, settings=replace(FLOW.settings, start=None)))
    session.type(sheets.JOBS, {(1, 3): "05/01/2027 07:00"})
    assert "Start" in session.problems[1, 3]


def test_typing_what_is_there_changes_nothing():
    session = Session(LOTS)
    session.type(sheets.PERIODS, {(0, 0): " W1 ", (0, 1): str(datetime(2027, 1, 4))})
    assert session.plant is LOTS


def test_a_fault_is_found_at_its_own_row_though_only_changed_rows_are_read():
    rates = (replace(LOTS.rates[2], unit_cost=-1.0), *LOTS.rates[1:], Rate("Tonic", "Line 1", 1))
    edited = replace(LOTS, rates=rates)
    assert [fault.row for fault in faults_since(LOTS, edited)] == [3, 0, 2]
    assert faults_since(LOTS, edited) == faults(edited)


def test_drafts_follow_their_rows_into_other_data():
    session = Session(LOTS)
    session.type(sheets.DEMAND, {(0, 1): "few", (2, 2): "many"})
    after = replace(LOTS, items=LOTS.items[::-1], periods=LOTS.periods[1:], demand=())
    moved = moved_drafts(session.drafts, LOTS, after)
    assert {place[1:]: draft.text for place, draft in moved.items()} == {(0, 1): "many"}


TEXTS = ["", "0", "3", "-1", "1e30", "x", "Cola", "Line 2", "W1", "Dark", "Saw", "Door", "Cut"]
TEXTS += ["Bolt", "yes", "Mon", "06:00", "2027-01-05", "2027-01-12 08:00", "95%", "{a}"]
CELLS = st.tuples(st.integers(-2, 10), st.integers(0, 9))


@settings(max_examples=60)
@pytest.mark.parametrize("plant", [LOTS, FLOW, PULL], ids=["lots", "flow", "pull"])
@given(
    st.lists(
        st.tuples(
            st.sampled_from([sheet.name for sheet in sheets.SHEETS]),
            st.dictionaries(CELLS, st.sampled_from(TEXTS), min_size=1, max_size=8),
        ),
        max_size=5,
    )
)
def test_whatever_is_typed_the_plant_stays_valid_and_what_waits_has_a_reason(plant, edits):
    session = Session(plant)
    for name, cells in edits:
        sheet = next(sheet for sheet in sheets.SHEETS if sheet.name == name)
        layout = layout_of(session.plant, sheet)
        fitted = {
            (row % layout.size if row >= 0 and layout.size else -1, column % len(layout.titles)): t
            for (row, column), t in cells.items()
            if row >= 0 or sheet is not sheets.SETTINGS
        }
        session.type(sheet, {cell: t for cell, t in fitted.items() if layout.declared(*cell)})
        assert faults(session.plant) == []
        explained = {place[:2] for place, draft in session.drafts.items() if draft.problem}
        assert explained == {place[:2] for place in session.drafts}


@pytest.mark.parametrize(
    ("cells", "ends"),
    [
        ({(0, 2): "10/1/2027"}, [11, 18]),
        ({(0, 2): "8/1/2027"}, [9, 18]),
        ({(0, 2): "8/1/2027 00:00"}, [8, 18]),
        ({(0, 2): "11/1/2027"}, [11, 18]),
        ({(1, 2): "15/1/2027"}, [11, 16]),
        ({(1, 2): "25/1/2027"}, [11, 25]),
        ({(0, 2): "8/1/2027", (1, 2): "15/1/2027"}, [9, 16]),
        ({(-1, 0): "W3", (-1, 1): "18/1/2027", (-1, 2): "24/1/2027"}, [11, 18, 25]),
        ({(-1, 0): "W3", (-1, 1): "18/1/2027", (-1, 2): "25/1/2027"}, [11, 18, 25]),
    ],
)
def test_an_end_with_no_time_that_stops_short_is_the_last_day(cells, ends):
    session = Session(replace(LOTS, capacity=()))
    session.type(sheets.PERIODS, cells)
    assert not session.drafts
    assert [period.end for period in session.plant.periods] == [datetime(2027, 1, n) for n in ends]
