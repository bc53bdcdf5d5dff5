from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtWidgets import QApplication

from solver.messages import Message
from solver.report import Heading, Table
from tests.ui.tables import gestures as user
from ui.tables.clipboard import copied_cells, copy_cells
from ui.tables.report_table import ReportTable

TABLE = Table(
    Message("Load"),
    (Heading(Message("Machine")), Heading("Cost", "cost"), Heading("Load", "percent")),
    (
        ("Line 10", 1234.567, 0.5),
        ("=Line <b>", None, Message("Idle")),
        ("Line 2", 99.0, 0.975),
    ),
)


@pytest.fixture
def view(qtbot):
    return user.open_window(qtbot, ReportTable(TABLE))


def test_cells_are_shown_in_their_units(view):
    assert user.row_of(view, 0) == ["Line 10", "1,234.57", "50%"]
    assert user.row_of(view, 1) == ["=Line <b>", "", "Idle"]


def test_a_heading_sorts_up_then_down_then_not_at_all_with_blanks_last(view):
    for expected in (["99.00", "1,234.57", ""], ["1,234.57", "99.00", ""]):
        user.click_heading(view, 1)
        assert user.column_of(view, 1) == expected
    user.click_heading(view, 1)
    assert user.column_of(view, 1) == ["1,234.57", "", "99.00"]


def test_numbers_in_names_sort_by_size_and_new_figures_stay_sorted(view):
    user.click_heading(view, 0)
    view.set_table(replace(TABLE, rows=(*TABLE.rows, ("line 3", 1.0, 0.0))))
    assert user.column_of(view, 0) == ["=Line <b>", "Line 2", "line 3", "Line 10"]


def test_a_copy_is_unrounded_local_and_keeps_names_as_text(view, use_locale):
    use_locale("pt_BR")
    user.click_cell(view, 0, 0)
    user.click_cell(view, 1, 2, user.SHIFT)
    assert user.copied() == "Line 10\t1234,567\t50%\n=Line <b>\t\tIdle\n"
    assert '"\\@"\'>=Line &lt;b&gt;</td>' in QApplication.clipboard().mimeData().html()
    user.press(user.Key.Key_C, user.CTRL | user.SHIFT)
    assert copied_cells()[0] == ["Machine", "Cost", "Load"]


def test_dates_are_copied_year_first(view):
    view.set_table(Table("", (Heading("Start", "clock"),), ((datetime(2027, 4, 3, 6),),)))
    user.click_cell(view, 0, 0)
    assert user.copied() == "2027-04-03 06:00\n"


@pytest.mark.parametrize("block", [[['5" pipe', "a\tb"], ["two\nlines", ""]], [["a"], [""], ["b"]]])
def test_awkward_cells_survive_the_clipboard(block):
    copy_cells(block)
    assert copied_cells() == block


def test_a_cell_that_only_starts_with_a_quotation_mark_is_read_as_it_stands():
    QApplication.clipboard().setText('"Big" can\t2\r\nSmall\r\n')
    assert copied_cells() == [['"Big" can', "2"], ["Small", ""]]
