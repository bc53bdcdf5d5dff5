"""The declaration agrees with the plant's types, the synonyms and the reference page."""

import re
from dataclasses import fields
from pathlib import Path

import pytest

from solver.plant import Plant
from storage.cells.names import Names
from storage.schema import sheets
from storage.schema.vocabulary import synonyms
from storage.workbook.formats import grid
from storage.workbook.tables.headers import SETTING, VALUE, match_header
from storage.workbook.tables.titles import read_title, titles_to_offer

REFERENCE = (Path(__file__).parents[3] / "docs" / "workbook.md").read_text("utf-8")
each_sheet = pytest.mark.parametrize("sheet", sheets.SHEETS, ids=lambda sheet: sheet.name)


def test_every_field_of_a_plant_has_its_sheet_and_column():
    assert {sheet.field for sheet in sheets.SHEETS} == {field.name for field in fields(Plant)}
    for sheet in sheets.SHEETS:
        assert [c.field for c in sheet.columns] == [f.name for f in fields(sheet.row_type)]


def test_the_reference_lists_these_sheets_and_limits():
    part = REFERENCE.split("\n## Sheets\n")[1].split("\n## ")[0]
    assert re.findall(r"^### (.+)", part, re.MULTILINE) == [sheet.name for sheet in sheets.SHEETS]
    for size in grid.MOST_FILE_BYTES, grid.MOST_UNPACKED_BYTES:
        assert f"| {size // 2**20:,} MB |" in REFERENCE
    for count in grid.MOST_ROWS, grid.MOST_CELLS:
        assert f"| {count:,} |" in REFERENCE


@each_sheet
def test_the_reference_describes_each_column_as_declared(sheet):
    section = REFERENCE.split(f"### {sheet.name}\n")[1].split("\n#")[0]
    declared = [(f"**{c.name}**" if c.required else c.name, str(c.help)) for c in sheet.columns]
    assert re.findall(r"^\| (.+) \| (.+) \|$", section, re.MULTILINE)[1:] == declared
    assert str(sheet.help) in section


@each_sheet
def test_each_synonym_leads_to_its_own_sheet_or_column(sheet):
    known = synonyms()
    assert {read_title(word, Names()).sheet for word in known["sheets"][sheet.name]} == {sheet}
    for column in sheet.columns:
        others = known["columns"][column.name] + known["columns"].get(
            f"{sheet.name}.{column.name}", []
        )
        assert {match_header(word, sheet).column for word in others} == {column}


def test_no_synonym_is_for_a_column_that_does_not_exist():
    declared = {SETTING.name, VALUE.name}
    for sheet in sheets.SHEETS:
        declared |= {name for c in sheet.columns for name in (c.name, f"{sheet.name}.{c.name}")}
    assert {*synonyms()["columns"], *synonyms()["measures"]} <= declared


def test_every_title_on_offer_can_be_read():
    assert all(read_title(title, Names(["Line 1"])) for title in titles_to_offer(["Line 1"]))
