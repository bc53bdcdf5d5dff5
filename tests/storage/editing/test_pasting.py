from dataclasses import replace

import pytest

from solver.messages import InputError
from solver.plant import Period
from storage.cells import Conventions
from storage.editing.layouts import layout_of
from storage.editing.pasting import paste_places
from storage.schema import sheets
from tests.storage.editing.plants import LOTS


def pasted(sheet, text, top=0, left=0, plant=LOTS):
    layout = layout_of(plant, sheet)
    block = [line.split("|") for line in text.split("\n")]
    rows = range(top, layout.size)
    places = paste_places(layout, block, rows, left, -1, Conventions(".", "dmy"))
    return {place[1:]: text for place, text in places.items()}


def test_figures_go_where_the_cursor_is():
    assert pasted(sheets.DEMAND, "1|2\n3|", 1, 1) == {
        (1, 1): "1",
        (1, 2): "2",
        (2, 1): "3",
        (2, 2): "",
    }


def test_lines_with_names_find_their_own_rows_or_are_new():
    assert pasted(sheets.ITEMS, "limão|A\nTonic|B\n|\nCola|C") == {
        (2, 1): "A",
        (-1, 0): "Tonic",
        (-1, 1): "B",
        (0, 1): "C",
    }


def test_a_row_pasted_below_the_last_is_a_copy_to_alter():
    assert pasted(sheets.ITEMS, "Cola|Dark", top=3) == {(-1, 0): "Cola", (-1, 1): "Dark"}


@pytest.mark.parametrize("headings", ["Item|W2|W1", "|w2|w1", "Item|11/01/2027|2027-01-04"])
def test_headings_decide_the_columns_wherever_the_cursor_is(headings):
    assert pasted(sheets.DEMAND, headings + "\nCola|7|8", 2, 2) == {(0, 2): "7", (0, 1): "8"}


def test_demand_that_reads_like_numbered_periods_is_demand():
    plant = replace(LOTS, periods=(Period("1"), Period("2")), demand=())
    assert pasted(sheets.DEMAND, "1|2\n3|4", left=1, plant=plant)[0, 1] == "1"


def test_a_heading_may_say_that_it_is_in_minutes():
    assert pasted(sheets.RATES, "Machine|Item|Setup time (min)\nLine 1|Cola|2") == {(0, 4): "2"}


def test_settings_are_found_by_name():
    assert pasted(sheets.SETTINGS, "Warehouse|900") == {(5, 1): "900"}


@pytest.mark.parametrize(
    ("sheet", "text", "left", "cause"),
    [
        (sheets.DEMAND, "1|2|3", 1, "only 2 fit"),
        (sheets.DEMAND, "1\n2\n3\n4", 1, "only 3 fit"),
        (sheets.DEMAND, "Item|W1|W9\nCola|1|2", 0, "“W9” is not a column of Demand"),
        (sheets.DEMAND, "Cola|1\nCOLA|2", 0, "listed twice"),
        (sheets.DEMAND, "W1|W1\n1|2", 1, "same heading"),
        (sheets.RATES, "Item|Machine|Time per unit (h)\nCola|Line 1|2", 0, "use Import"),
        (sheets.SETTINGS, "Colour|Red", 0, "no setting “Colour”"),
    ],
)
def test_a_block_that_would_be_cut_or_misread_is_refused(sheet, text, left, cause):
    with pytest.raises(InputError, match=cause):
        pasted(sheet, text, left=left)
