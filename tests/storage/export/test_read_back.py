from dataclasses import fields, replace
from datetime import datetime

import openpyxl
import pytest

from solver.lots.plan import Lot
from storage import InputError, evaluate, export_result, read_plan
from tests.example_results import OF_KIND, example_result
from tests.small_plant import small_result


@pytest.fixture
def after_editing(tmp_path):
    def read(change, result=None):
        result, path = result or small_result(), tmp_path / "plan.xlsx"
        export_result(result, path)
        book = openpyxl.load_workbook(path)
        change(book)
        book.save(path)
        read.warnings = []
        return read_plan(result.plant, path, on_warning=lambda m: read.warnings.append(str(m)))

    return read


def typing(sheet, **cells):
    def change(book):
        for cell, value in cells.items():
            (book[sheet] if isinstance(sheet, str) else book.worksheets[sheet])[cell] = value

    return change


def summary(plan):
    return [(lot.machine, lot.period, lot.item, lot.quantity, lot.pinned) for lot in plan.lots]


def pin_everything(entry):
    return replace(entry, **{f.name: True for f in fields(entry) if f.name.endswith("pinned")})


@pytest.mark.parametrize("name", [*OF_KIND.values(), "burn-in"])
def test_pins_survive_export_and_a_save_in_a_spreadsheet(after_editing, name):
    result = example_result(name)
    parts = {key: value for key, value in vars_of(result.plan) if isinstance(value, tuple)}
    pinned = {key: (*map(pin_everything, part[:2]), *part[2:]) for key, part in parts.items()}
    plan = replace(pin_everything(result.plan), **pinned)
    assert plan != result.plan
    assert after_editing(lambda book: None, evaluate(result.plant, plan)) == plan
    assert after_editing.warnings == []


def vars_of(plan):
    return [(field.name, getattr(plan, field.name)) for field in fields(plan)]


def test_quantities_keep_every_digit(after_editing):
    result = small_result()
    plan = replace(result.plan, lots=(Lot("Line 1", "Mon", "Cola", 0.1 + 0.2),))
    assert after_editing(lambda book: None, evaluate(result.plant, plan)) == plan


def test_an_edited_quantity_and_pin_are_read(after_editing):
    plan = after_editing(typing("Line 1", C3=75, I2=None, I4="Yes"))
    assert summary(plan) == [
        ("Line 1", "Mon", "Cola", 100, False),
        ("Line 1", "Mon", "Lime", 75, False),
        ("Line 1", "Tue", "Lime", 60, True),
    ]
    assert "'Line 1' was changed" in after_editing.warnings[0]


def test_a_row_moved_to_another_machine_is_read(after_editing):
    def move(book):
        book["Line 1"].delete_rows(3)
        book["Line 2"].append(["Mon", "Lime", 60])

    assert summary(after_editing(move))[1:] == [
        ("Line 1", "Tue", "Lime", 60, False),
        ("Line 2", "Mon", "Lime", 60, False),
    ]


def test_a_new_running_order_is_read(after_editing):
    plan = after_editing(typing("Line 1", B2="Lime", C2=60, I2=None, B3="Cola", C3=100, I3="yes"))
    assert [lot.item for lot in plan.lots] == ["Lime", "Cola", "Lime"]


def test_notes_titles_and_deleted_reports_change_nothing(after_editing):
    def annotate(book):
        sheet = book["Line 1"]
        sheet.insert_cols(1)
        sheet.insert_rows(1)
        sheet["A1"], sheet["A3"], sheet["M4"] = "For the night shift", "urgent", 12
        book["Stock"].delete_rows(2)
        del book["Load"], book["Gantt"]

    assert after_editing(annotate) == small_result().plan
    assert after_editing.warnings == []


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (typing("Line 1", C3="lots"), "Line 1!C3"),
        (typing("Line 1", C3=None), "Line 1!C3: Quantity is blank"),
        (typing("Line 1", C3="=C2*2"), "Line 1!C3.*formula"),
        (typing("Line 1", E3=datetime(2027, 3, 1, 12)), "Line 1!E3 was changed"),
        (typing("Stock", D2=5), "Stock!D2 was changed"),
        (typing("Line 1", C1="Amount"), "'Line 1', or one of its headings, is missing"),
        (lambda book: book.remove(book["Line 1"]), "'Line 1', or one of its headings"),
        (typing("Lotwright data", A1="[]"), "hidden sheet"),
        (lambda book: book.remove(book["Lotwright data"]), "not a plan exported by Lotwright"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(after_editing, change, said):
    with pytest.raises(InputError, match=said):
        after_editing(change)


def test_an_edited_test_load_is_read(after_editing):
    result = example_result("burn-in")
    plan = after_editing(typing("Test loads", C2=0.5), result)
    (changed,) = set(plan.tests) - set(result.plan.tests)
    assert changed.quantity == 0.5
    assert (len(plan.tests), plan.lots) == (len(result.plan.tests), result.plan.lots)


def test_a_flow_run_list_cannot_be_edited_unnoticed(after_editing):
    result = example_result(OF_KIND["flow"])
    with pytest.raises(InputError, match="C2 was changed"):
        after_editing(typing(2, C2=12345), result)
    with pytest.raises(InputError, match="added, moved or deleted"):
        after_editing(lambda book: book.worksheets[2].delete_rows(2), result)


def test_an_edited_reorder_point_is_read_and_its_pins_stay(after_editing):
    result = example_result(OF_KIND["pull"])
    first, *others = result.plan.items
    plan = replace(result.plan, items=(pin_everything(first), *others))
    read = after_editing(typing("Policy", E2=777), evaluate(result.plant, plan))
    assert read.items[0] == replace(plan.items[0], reorder_point=777)
    assert [each.item for each in read.items] == [each.item for each in plan.items]
