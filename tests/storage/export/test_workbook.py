import random
from datetime import datetime

import openpyxl
import pytest

from solver.kind import kind_named
from solver.lots.plan import Lot, LotPlan
from solver.messages import Message
from solver.report import Heading, Table
from storage import InputError, evaluate, export_result, read_plan
from storage.export.tables import write_table
from storage.worksheets import new_sheet
from tests.example_results import NAMES, example_result
from tests.plants import random_plant
from tests.small_plant import small_result


def exported(result, folder):
    export_result(result, folder / "plan.xlsx")
    return openpyxl.load_workbook(folder / "plan.xlsx")


def test_sheets_are_ready_for_the_floor(tmp_path):
    book = exported(small_result(), tmp_path)
    visible = [sheet for sheet in book if sheet.sheet_state == "visible"]
    names = ["Summary", "Gantt", "Line 1", "Line 2", "Stock", "Load", "Problems"]
    assert [sheet.title for sheet in visible] == names
    assert book.active.title == "Summary"
    for sheet in visible:
        assert sheet.freeze_panes
        assert sheet.print_title_rows or sheet.title == "Gantt"
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
    header, first, *_ = book["Line 1"].values
    row = dict(zip(header, first, strict=True))
    assert (row["Quantity"], row["Start"]) == (100, datetime(2027, 3, 1, 8, 30))
    assert dict(book["Summary"].values)["Total cost"] == 40


def test_the_gantt_draws_each_lot_to_scale(tmp_path):
    sheet = exported(small_result(), tmp_path)["Gantt"]
    widths = {area.start_cell.value: area.size["columns"] for area in sheet.merged_cells.ranges}
    assert widths["Cola\n100"] / widths["Mon"] == pytest.approx(100 / 1440, abs=0.01)


def test_broken_rules_are_listed(tmp_path):
    result = evaluate(small_result().plant, LotPlan((Lot("Line 2", "Mon", "Cola", 485),)))
    book = exported(result, tmp_path)
    assert dict(book["Summary"].values)["Plan"] == "Breaks a rule"
    assert any("35 min over" in text for _, text in book["Problems"].values)


@pytest.mark.parametrize(
    "machines",
    [
        ("=1+1", "#N/A"),
        ("A/B: [x]?", "A\\B* [x]?"),
        ("'Summary'", "summary"),
        ("Lotwright data", "History"),
        ("Gantt", "R&D <b>"),
        ("x" * 40 + "1", "x" * 40 + "2"),
        ("_x0041_", "Línea\x07🙂"),
    ],
)
def test_awkward_names_stay_text_and_read_back(tmp_path, machines):
    result = small_result(machines, items=("=SUM(A1)", "_x0042_ 007"), name='=cmd|"&P')
    book = exported(result, tmp_path)
    assert {c.data_type for sheet in book for row in sheet.rows for c in row} <= {"s", "n", "d"}
    assert all(len(name) <= 31 for name in book.sheetnames)
    assert book.worksheets[2]["B2"].value == "=SUM(A1)"
    assert read_plan(result.plant, tmp_path / "plan.xlsx", on_warning=pytest.fail) == result.plan


@pytest.mark.parametrize("name", NAMES)
def test_each_example_has_all_its_tables_and_reads_back_exactly(tmp_path, name):
    result = example_result(name)
    book = exported(result, tmp_path)
    for table in kind_named(result.kind).tables(result.plant, result.evaluation):
        assert book[str(table.title)].max_row == len(table.rows) + 1
    assert read_plan(result.plant, tmp_path / "plan.xlsx", on_warning=pytest.fail) == result.plan


def test_a_failed_export_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "plan.xlsx"
    path.write_bytes(b"yesterday")

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(InputError, match="disk is full"):
        export_result(small_result(), path)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"yesterday"]


@pytest.mark.parametrize("seed", range(8))
def test_any_plan_for_any_plant_exports_and_reads_back(tmp_path, seed):
    plant, rng = random_plant(seed), random.Random(seed)
    lots = tuple(
        Lot(
            *(rng.choice(rows).name for rows in (plant.machines, plant.periods, plant.items)),
            quantity=rng.choice([0.0, -1.0, 1e12, 10 * rng.random()]),
            pinned=rng.random() < 0.3,
        )
        for _ in range(seed**2)
    )
    plan = LotPlan(lots, frozen_through="W1" if seed % 2 else None)
    export_result(evaluate(plant, plan), tmp_path / "plan.xlsx")
    assert read_plan(plant, tmp_path / "plan.xlsx", on_warning=pytest.fail) == plan


def test_a_row_is_as_tall_as_its_wrapped_text(tmp_path):
    book, rows = openpyxl.Workbook(write_only=True), (("Short",), ("A long problem. " * 15,))
    table = Table(Message("Problems"), (Heading(Message("Problem")),), rows)
    write_table(new_sheet(book, "Problems", "Works"), table)
    book.save(tmp_path / "plan.xlsx")
    heights = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Problems"].row_dimensions
    assert (heights[2].height, heights[3].height) == (None, 45)
