from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QComboBox, QMessageBox, QProgressDialog

from solver.plant import Demand, Downtime, Item, PullItem, Rate
from storage.schema import sheets
from storage.workbook import read_workbook, write_plant
from tests.plants import random_plant
from tests.storage.editing.plants import FLOW, FLOW_PLAN, LOT_PLAN, LOTS, PULL
from tests.ui.tables import gestures as user
from tests.ui.tables.gestures import CTRL, SHIFT, Key
from ui.data.plant_editor import SLOW_CELLS
from ui.data.tab import DataTab
from ui.project.document import Document
from ui.tables.frozen_column import FrozenColumn


@pytest.fixture
def open_tab(qtbot):
    return lambda plant, plan=None: user.open_window(qtbot, DataTab(Document.of(plant, plan)))


@pytest.fixture
def tab(open_tab):
    return open_tab(LOTS, LOT_PLAN)


def turn_to(tab, sheet, line=0, column=0):
    (item,) = tab.sheets.findItems(sheet.name, Qt.MatchFlag.MatchRecursive)
    tab.sheets.scrollToItem(item)
    user.click(tab.sheets.viewport(), tab.sheets.visualItemRect(item).center())
    user.click_cell(tab.page.view, line, column)
    return tab.page.view


def steps(tab):
    stack = tab.document.undo_stack
    return [stack.text(step) for step in range(stack.count())]


def notes(tab):
    return [str(finding.message) for finding in tab.notes.model.findings]


def answer(tab, button):
    """The text of the message box that was answered."""
    box = next(box for box in tab.findChildren(QMessageBox) if box.isVisible())
    text = box.text() + box.detailedText()
    user.click(next(each for each in box.buttons() if each.text().replace("&", "") == button))
    return text


def cursor(view):
    return view.currentIndex().row(), view.currentIndex().column()


@pytest.mark.parametrize("plant", [LOTS, FLOW, PULL], ids=["lots", "flow", "pull"])
def test_every_sheet_pasted_onto_itself_changes_nothing(open_tab, use_locale, plant):
    use_locale("de_DE")
    tab = open_tab(plant)
    for sheet in sheets.SHEETS:
        view = turn_to(tab, sheet)
        assert tab.page.sheet is sheet
        user.press(Key.Key_A, CTRL)
        user.press(Key.Key_C, CTRL | SHIFT)
        user.click_cell(view, 0, 0)
        user.press(Key.Key_V, CTRL)
        assert not tab.findChildren(QMessageBox), sheet.name
    assert steps(tab) == []


def test_typing_is_one_labelled_step_and_the_plan_is_judged_again(tab):
    view = turn_to(tab, sheets.DEMAND, 0, 1)
    user.write("1200\n")
    assert user.row_of(view, 0) == ["Cola", "1,200", "50"]
    assert cursor(view) == (1, 1)
    assert tab.document.result.status == "short"
    assert steps(tab) == ["Change Demand of Cola in W1"]
    tab.document.undo_stack.undo()
    assert (tab.document.plant, user.row_of(view, 0)[1]) == (LOTS, "100")


def test_escape_and_an_unchanged_cell_make_no_step(tab):
    turn_to(tab, sheets.DEMAND, 0, 1)
    user.write("9")
    user.press(Key.Key_Escape)
    user.press(Key.Key_F2)
    user.write("\n")
    assert steps(tab) == []


def test_a_wrong_entry_stays_in_its_cell_with_its_reason_until_corrected(tab):
    view = turn_to(tab, sheets.RATES, 1, 3)
    user.write("12x\n")
    assert tab.document.plant is LOTS
    assert notes(tab)[0].startswith("Rates, row 2, Unit cost: “12x” is not a number.")
    turn_to(tab, sheets.ITEMS)
    user.click(
        tab.notes.list.viewport(), tab.notes.list.visualRect(tab.notes.model.index(0)).center()
    )
    assert (tab.page.view, cursor(view), view.currentIndex().data()) == (view, (1, 3), "12x")
    assert "not a number" in view.currentIndex().data(Qt.ItemDataRole.ToolTipRole)
    user.press(Key.Key_F2)
    user.press(Key.Key_End)
    user.press(Key.Key_Backspace)
    user.write("\n")
    assert (tab.document.plant.rates[1].unit_cost, notes(tab)) == (12, [])


def test_undo_takes_back_a_wrong_entry_and_a_discarded_one_comes_back(tab):
    view = turn_to(tab, sheets.DEMAND, 0, 1)
    user.write("-5\n")
    user.click(tab.notes.discard_button)
    shown = []
    for _ in range(3):
        shown.append(user.row_of(view, 0)[1])
        tab.document.undo_stack.undo()
    assert shown == ["100", "-5", "100"]


def test_a_waiting_entry_belongs_to_its_scenario_and_outlives_an_import(tab):
    view, document = turn_to(tab, sheets.RATES, 2, 3), tab.document
    user.write("dear\n")
    document.edit("Copy", document.contents.with_copy(document.scenario, "Other"))
    assert notes(tab) == []
    document.switch_scenario(1)
    document.edit_plant("Import", replace(LOTS, rates=LOTS.rates[::-1]))
    assert user.row_of(view, 0)[:4] == ["Limão", "Line 2", "0.25", "dear"]
    document.edit_plant("Import", replace(LOTS, rates=LOTS.rates[:2]))
    assert user.row_of(view, 2)[:4] == ["Limão", "Line 2", "0.25", "dear"]


def test_new_rows_are_typed_with_tab_and_enter(tab):
    view = turn_to(tab, sheets.RATES)
    user.click(tab.page.buttons["add"])
    user.write("Cola\tLine 2\t")
    assert notes(tab) == ["Rates, new row: Time per unit is empty. Fill it in."]
    user.write("1.5\ncola zero\tline 2\t4\n")
    assert tab.document.plant.rates[3:] == (
        Rate("Cola", "Line 2", 1.5),
        Rate("Cola Zero", "Line 2", 4),
    )
    assert (cursor(view), view.model().rowCount(), notes(tab)) == ((5, 0), 6, [])


def test_a_name_is_picked_from_a_list(tab):
    view = turn_to(tab, sheets.MACHINES, 1, 2)
    user.press(Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    box = view.findChild(QComboBox)
    assert [box.itemText(n) for n in range(box.count())] == ["Cola", "Cola Zero", "Limão"]
    user.click_cell(box.view(), 2, 0)
    assert tab.document.plant.machines[1].initial_item == "Limão"
    assert view.state() == view.State.NoState


def test_a_suggestion_is_taken_with_the_arrow_keys(tab):
    turn_to(tab, sheets.MACHINES, 1, 2)
    user.write("zer")
    user.press(Key.Key_Down)
    user.write("\n")
    assert tab.document.plant.machines[1].initial_item == "Cola Zero"
    assert len(steps(tab)) == 1


def test_renaming_changes_data_and_plan_in_one_step(tab):
    cost = tab.document.result.objective
    turn_to(tab, sheets.ITEMS)
    user.write("=<b>\n")
    assert (tab.document.plan.lots[0].item, tab.document.result.objective) == ("=<b>", cost)
    assert user.column_of(turn_to(tab, sheets.DEMAND), 0)[0] == "=<b>"
    assert steps(tab) == ["Rename Cola to =<b>"]
    tab.document.undo_stack.undo()
    assert (tab.document.plant, tab.document.plan) == (LOTS, LOT_PLAN)


def test_deleting_an_item_asks_and_says_what_goes_with_it(tab):
    turn_to(tab, sheets.ITEMS)
    user.click(tab.page.buttons["delete"])
    question = answer(tab, "Cancel")
    assert "Demand: 2 figures" in question
    assert "pinned lot of 150 Cola" in question
    assert steps(tab) == []
    user.click(tab.page.buttons["delete"])
    answer(tab, "Delete")
    assert (steps(tab), tab.document.plan.lots) == (["Delete Cola"], LOT_PLAN.lots[1:])


def test_the_delete_key_clears_cells_but_deletes_whole_rows(tab):
    view = turn_to(tab, sheets.RATES, 2, 7)
    user.press(Key.Key_Delete)
    assert tab.document.plant.rates[2].max_lot is None
    user.click_cell(view, 0, 0)
    user.click_cell(view, 0, 7, SHIFT)
    user.press(Key.Key_Delete)
    assert len(tab.document.plant.rates) == 2
    assert "cannot make" in str(tab.document.result.findings[0].message)


def test_a_deletion_that_would_leave_the_data_unusable_is_refused(open_tab):
    tab = open_tab(FLOW, FLOW_PLAN)
    turn_to(tab, sheets.RATES, 2)
    user.press(Key.Key_Delete, CTRL)
    assert "No machine can make Shelf" in answer(tab, "OK")
    assert steps(tab) == []


def test_periods_are_added_and_deleted_from_the_grid(tab):
    view = turn_to(tab, sheets.DEMAND)
    user.click(tab.page.buttons["add period"])
    user.write("7\n")
    assert Demand("Cola", "W3", 7) in tab.document.plant.demand
    user.click_cell(view, 0, 2)
    user.click(tab.page.buttons["delete period"])
    answer(tab, "Delete")
    assert user.row_of(view, 0) == ["Cola", "100", "7"]
    assert steps(tab)[::2] == ["Add period W3", "Delete W2"]


def test_add_item_on_demand_leads_to_the_items_sheet(tab):
    turn_to(tab, sheets.DEMAND)
    user.click(tab.page.buttons["add"])
    user.write("Tonic\n")
    assert user.column_of(turn_to(tab, sheets.DEMAND), 0)[-1] == "Tonic"


def test_stages_are_reordered(open_tab):
    tab = open_tab(FLOW, FLOW_PLAN)
    view = turn_to(tab, sheets.STAGES)
    user.click(tab.page.buttons["down"])
    assert (tab.document.plant.stages, cursor(view)) == (FLOW.stages[::-1], (1, 0))


def test_a_jobs_due_time_reads_as_a_date(open_tab):
    assert user.row_of(turn_to(open_tab(FLOW), sheets.JOBS), 0)[4] == "Mon 04/01/2027 14:00"


def test_a_block_in_the_locales_numbers_is_pasted_as_one_step(tab, use_locale):
    use_locale("pt_BR")
    view = turn_to(tab, sheets.DEMAND, 1, 1)
    user.paste("1.234\t0,5\r\n2,125\t\r\n")
    assert [row.quantity for row in tab.document.plant.demand[2:]] == [1234, 0.5, 2.125]
    assert user.row_of(view, 1) == ["Cola Zero", "1.234", "0,5"]
    assert steps(tab) == ["Paste into Demand"]


@pytest.mark.parametrize(("locale", "month"), [("en_GB", 4), ("en_US", 3)])
def test_dates_are_read_in_the_locales_order(tab, use_locale, locale, month):
    use_locale(locale)
    turn_to(tab, sheets.DOWNTIME)
    user.paste("\t03/04/2027 08:00\t03/04/2027 09:00\tBelt")
    start, end = (datetime(2027, month, 7 - month, hour) for hour in (8, 9))
    assert tab.document.plant.downtime == (Downtime(None, start, end, "Belt"),)


def test_a_pasted_row_with_a_misspelt_name_waits_with_a_suggestion(tab):
    view = turn_to(tab, sheets.DEMAND)
    user.paste("Item\tW2\nLimao\t9\nColla\t8\n")
    assert "Did you mean “Cola”?" in notes(tab)[0]
    assert user.column_of(view, 2) == ["50", "", "9", "8"]
    user.click_cell(view, 3, 0)
    user.write("Cola\n")
    assert (user.column_of(view, 2), notes(tab)) == (["8", "", "9"], [])


def test_a_block_that_does_not_fit_is_refused_whole(tab):
    turn_to(tab, sheets.DEMAND, 0, 2)
    user.paste("1\t2")
    assert "only 1 fit" in answer(tab, "OK")
    assert steps(tab) == []


def test_one_value_fills_a_selection_and_cut_and_fill_down_work(tab):
    view = turn_to(tab, sheets.DEMAND, 0, 1)
    user.press(Key.Key_X, CTRL)
    assert (QApplication.clipboard().text(), user.row_of(view, 0)[1]) == ("100\n", "")
    user.click_cell(view, 1, 1)
    user.click_cell(view, 2, 1, SHIFT)
    user.press(Key.Key_V, CTRL)
    user.click_cell(view, 0, 2)
    user.click_cell(view, 2, 2, SHIFT)
    user.press(Key.Key_D, CTRL)
    assert (user.column_of(view, 1), user.column_of(view, 2)) == (["", "100", "100"], ["50"] * 3)


def test_an_edit_in_a_sorted_sheet_reaches_its_own_row_which_stays_put(tab):
    view = turn_to(tab, sheets.ITEMS)
    user.click_heading(view, 3)
    user.click_cell(view, 0, 3)
    user.write("9\n")
    assert user.column_of(view, 0)[:3] == ["Limão", "Cola", "Cola Zero"]
    assert tab.document.plant.items == (*LOTS.items[:2], Item("Limão", "Clear", holding_cost=9))


def test_a_filter_hides_rows_from_sight_and_from_pasting(tab):
    view = turn_to(tab, sheets.RATES)
    user.press(Key.Key_F, CTRL)
    user.write("line 2 limao\n")
    assert tab.page.count.text() == "1 of 3 rows"
    user.click_cell(view, 0, 3)
    user.paste("6")
    assert [rate.unit_cost for rate in tab.document.plant.rates] == [0, 0, 6]
    user.click(tab.page.buttons["all"])
    user.click_cell(view, 0, 1)
    user.press(Key.Key_F, CTRL | SHIFT)
    assert user.column_of(view, 0)[:-1] == ["Cola", "Cola Zero"]


def test_a_filter_is_tried_as_a_phrase_first_and_follows_new_data(tab):
    view = turn_to(tab, sheets.RATES)
    user.press(Key.Key_F, CTRL)
    user.write("line 2\n")
    tab.document.edit_plant("Import", replace(LOTS, rates=LOTS.rates[::-1]))
    assert user.column_of(view, 0)[:-1] == ["Limão"]


def test_a_period_is_renamed_from_its_heading(tab, qtbot):
    header = turn_to(tab, sheets.DEMAND).horizontalHeader()
    point = QPoint(header.sectionViewportPosition(1) + 10, 5)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, header.mapToGlobal(point))
    QApplication.sendEvent(header.viewport(), event)
    menu = QApplication.activePopupWidget()
    rename = next(action for action in menu.actions() if action.iconText() == "Rename period")
    user.click(menu, menu.actionGeometry(rename).center())
    with qtbot.waitActive(tab):  # Without a window manager, nothing hands the focus back.
        tab.activateWindow()
    user.write("Week 1\n")
    assert tab.document.plan.frozen_through == "Week 1"


def test_the_names_stay_in_sight_when_the_periods_scroll(open_tab):
    tab = open_tab(random_plant(1, periods=40, features=()))
    view, names = turn_to(tab, sheets.DEMAND, 0, 40), tab.findChild(FrozenColumn)
    assert names.isVisible()
    for _ in range(30):
        user.press(Key.Key_Left)
        assert view.visualRect(view.currentIndex()).left() >= names.width()
    user.click_cell(names, 1, 0)
    assert (cursor(view), names.isVisible()) == ((1, 0), False)


def test_tab_moves_between_cells_and_with_ctrl_leaves_the_table(tab):
    view = turn_to(tab, sheets.RATES)
    user.press(Key.Key_Tab)
    assert (cursor(view), view.hasFocus()) == ((0, 1), True)
    user.press(Key.Key_Tab, CTRL)
    assert (cursor(view), view.hasFocus()) == ((0, 1), False)


def test_settings_and_percentages(open_tab):
    tab = open_tab(PULL)
    turn_to(tab, sheets.SETTINGS, 9, 1)
    user.write("97.5\n")
    assert user.row_of(tab.page.view, 9)[:2] == ["Service level", "97.5%"]
    turn_to(tab, sheets.PULL_ITEMS, 1, 2)
    user.press(Key.Key_Delete)
    assert tab.document.plant.pull[1] == PullItem("Nut", 20)
    assert steps(tab)[0] == "Change Service level"


def test_doubtful_data_is_used_and_pointed_out(tab, qtbot):
    view = turn_to(tab, sheets.RATES, 0, 2)
    user.write("0\n")
    qtbot.waitUntil(lambda: any("in no time" in note for note in notes(tab)), timeout=20_000)
    assert "in no time" in view.model().index(0, 2).data(Qt.ItemDataRole.ToolTipRole)


def test_what_is_being_typed_survives_a_new_plan_and_leaving_the_tab(tab):
    turn_to(tab, sheets.DEMAND, 0, 1)
    user.write("4")
    tab.document.edit_plan("Optimise", replace(LOT_PLAN, frozen_through=None))
    user.write("2")
    tab.hide()
    assert tab.document.plant.demand[0].quantity == 42


@pytest.mark.parametrize("cancel", [False, True])
def test_a_long_paste_runs_behind_a_dialog_that_can_cancel_it(tab, qtbot, cancel):
    turn_to(tab, sheets.ITEMS, 3)
    QApplication.clipboard().setText("".join(f"SKU {n}\tBulk\n" for n in range(SLOW_CELLS)))
    with qtbot.waitSignal(tab.editor.busy, check_params_cb=lambda text: not text, timeout=60_000):
        qtbot.keyClick(tab.page.view, Key.Key_V, CTRL)
        if cancel:
            qtbot.keyClick(tab.findChild(QProgressDialog), Key.Key_Escape)
    assert len(tab.document.plant.items) == 3 + SLOW_CELLS * (not cancel)


def test_edited_data_comes_back_the_same_from_a_workbook(tab, tmp_path, qtbot):
    turn_to(tab, sheets.ITEMS, 1)
    user.write("007\tclear\t-3\n")
    turn_to(tab, sheets.DEMAND, 1, 1)
    user.write("0.125\n0\n")
    user.click(tab.page.buttons["add period"])
    with qtbot.waitSignal(tab.export_requested):
        user.click(tab.export_button)
    write_plant(tab.document.plant, tmp_path / "data.xlsx")
    assert read_workbook(tmp_path / "data.xlsx").plant == tab.document.plant != LOTS
