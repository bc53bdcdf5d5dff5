"""File formats, the samples of planners' workbooks, and the limits."""

import shutil
import struct
from threading import Event
from zipfile import ZipFile

import pytest

from resources.examples import EXAMPLES
from solver.calendar import calendar_minutes
from solver.messages import InputError
from storage.workbook import Cancelled, read_workbook
from storage.workbook.formats import grid, opening
from tests.storage.workbook.books import LOTS, MESSY


def causes(path):
    with pytest.raises(InputError) as refused:
        read_workbook(path)
    return [str(cause) for cause in refused.value.causes]


def rewrite(path, part, change):
    with ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with ZipFile(path, "w") as archive:
        for name, content in (parts | {part: change(parts[part])}).items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize(
    "name", ["matrices.xlsx", "portuguese.xlsx", "office-habits.xls", "office-habits.ods"]
)
def test_the_samples_hold_one_plant_whatever_their_extension(name, tmp_path):
    reading = read_workbook(shutil.copy(MESSY / name, tmp_path / "plant.csv"))
    assert reading.plant == read_workbook(MESSY / "office-habits.xlsx").plant
    assert (len(reading.plant.changeovers), reading.warnings) == (112, ())


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_the_calendar_sample(suffix):
    plant = read_workbook(MESSY / f"calendar.{suffix}").plant
    minutes = [[week.minutes for week in calendar_minutes(plant, m.name)] for m in plant.machines]
    assert minutes == [[4800, 3840, 4560], [2400, 1920, 2400]]
    assert [(rate.item, rate.setup_time) for rate in plant.rates] == [("00731", 30), ("4410", 45)]


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_every_mistake_comes_in_one_report(suffix):
    found = dict(cause.split(": ", 1) for cause in causes(MESSY / f"broken.{suffix}"))
    expected = {"Rates!B5", "Rates!D9", "Demand!E6", "Capacity!C2", "Test cells!A10"}
    # Saving in another format has calculated the formula.
    assert set(found) == expected | ({"Demand!E3"} if suffix == "xlsx" else set())
    assert "Did you mean “Machine 2”?" in found["Rates!B5"]


def test_the_examples_import_without_a_warning():
    assert [read_workbook(example.path).warnings for example in EXAMPLES] == [()] * len(EXAMPLES)


def save_xlsb(path, sheets, merged=()):
    """No library writes this format. `...` is the error #REF!."""

    def record(kind, body=b""):
        head = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
        return head + bytes([len(body)]) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(position, value):
        where = struct.pack("<II", position, 0)
        if value is ...:
            return record(3, where + b"\x17")
        is_text = isinstance(value, str)
        return record(
            6 if is_text else 5, where + (text(value) if is_text else struct.pack("<d", value))
        )

    with ZipFile(path, "w") as archive:
        listed, links = b"", ""
        for n, (name, rows) in enumerate(sheets.items()):
            listed += record(156, struct.pack("<II", 0, n + 1) + text(f"r{n}") + text(name))
            links += f'<Relationship Id="r{n}" Type="a/worksheet" Target="worksheets/s{n}.bin"/>'
            body = record(148, struct.pack("<4I", 0, len(rows), 0, 3)) + record(145)
            for number, row in enumerate(rows):
                body += record(0, struct.pack("<I", number) + bytes(13))
                body += b"".join(cell(p, value) for p, value in enumerate(row) if value is not None)
            areas = [record(176, struct.pack("<4I", *area)) for on, area in merged if on == name]
            archive.writestr(f"xl/worksheets/s{n}.bin", body + record(146) + b"".join(areas))
        archive.writestr("xl/workbook.bin", listed + record(144) + record(132))
        archive.writestr("xl/_rels/workbook.bin.rels", f"<Relationships>{links}</Relationships>")
    return path


def test_xlsb_with_merged_cells_and_errors(books, tmp_path):
    head, first, second, third = LOTS["Rates"]
    merged = LOTS | {"Rates": [head, first, [None, *second[1:]], third]}
    path = save_xlsb(tmp_path / "plant.xlsb", merged, [("Rates", (1, 2, 0, 0))])
    assert read_workbook(path).plant == books.plant()
    save_xlsb(path, LOTS | {"Demand": [*LOTS["Demand"][:2], ["Lime", 1, ...]]})
    assert causes(path) == ["Demand!C3: The cell shows the error “#REF!”. Mend its formula."]


def test_a_password_is_named(tmp_path):
    sample = (MESSY / "calendar.xls").read_bytes()
    interface, password = struct.pack("<HH", 0xE1, 2), struct.pack("<HH", 0x2F, 2)
    (tmp_path / "old.xls").write_bytes(sample.replace(interface, password, 1))
    # A protected .xlsx is a compound file too, with a stream of this name.
    entry = sample.index("Workbook".encode("utf-16-le"))
    renamed = "EncryptedPackage".encode("utf-16-le").ljust(64, b"\0") + struct.pack("<H", 34)
    (tmp_path / "new.xlsx").write_bytes(sample[:entry] + renamed + sample[entry + 66 :])
    assert all("password" in causes(tmp_path / name)[0] for name in ("old.xls", "new.xlsx"))


@pytest.mark.parametrize("name", ["calendar.xlsx", "calendar.xls", "calendar.ods"])
@pytest.mark.parametrize("kept", [0.05, 0.5, 0.9])
def test_a_truncated_file(name, kept, tmp_path):
    whole = (MESSY / name).read_bytes()
    (tmp_path / name).write_bytes(whole[: int(len(whole) * kept)])
    assert "damaged or was cut short" in causes(tmp_path / name)[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7 ...", "not a workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a workbook"),
        (b"<html><table></table></html>", "not a workbook"),
        (b"PK\x05\x06" + bytes(18), "not a workbook"),
    ],
)
def test_a_wrong_file(content, cause, tmp_path):
    (tmp_path / "plant.xlsx").write_bytes(content)
    assert cause in causes(tmp_path / "plant.xlsx")[0]


def test_no_file(tmp_path):
    assert "no such file" in causes(tmp_path / "plant.xlsx")[0]
    assert "folder" in causes(tmp_path)[0]


@pytest.mark.parametrize(
    ("module", "limit"),
    [
        (opening, "MOST_FILE_BYTES"),
        (opening, "MOST_UNPACKED_BYTES"),
        (grid, "MOST_ROWS"),
        (grid, "MOST_CELLS"),
    ],
)
def test_the_limits(books, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 10)
    assert "the most that can be imported" in books.errors()


def test_formatting_to_the_last_row_is_not_content(books, monkeypatch):
    plant = books.plant()
    empty = "".join(f'<row r="{n}"><c r="A{n}" s="0"/></row>' for n in range(1_000_000, 1_048_576))
    stray = '<row r="1048576"><c t="inlineStr"><is><t>Lmie</t></is></c><c><v>1</v></c></row>'

    def padded(rows):
        ending = f"{rows}</sheetData>".encode()
        part = "xl/worksheets/sheet4.xml"
        return rewrite(books.save(), part, lambda xml: xml.replace(b"</sheetData>", ending))

    monkeypatch.setattr(grid, "MOST_ROWS", 100)
    assert read_workbook(padded(empty)).plant == plant
    assert causes(padded(empty + stray))[0].startswith("Demand!A1048576")


def test_a_sheet_with_a_document_type_is_refused(books):
    path = rewrite(books.save(), "xl/worksheets/sheet1.xml", lambda xml: b"<!DOCTYPE a []>" + xml)
    assert "damaged" in causes(path)[0]


def test_progress_rises_to_the_end_and_cancel_stops_it(books):
    shares, cancel = [], Event()
    read_workbook(books.save(), on_progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == 1
    with pytest.raises(Cancelled):
        read_workbook(books.save(), on_progress=lambda _: cancel.set(), cancel=cancel)


def test_a_workbook_saved_by_a_spreadsheet_program(books):
    """Shared and partly bold texts, and formulas that gave a number, a name and ""."""
    assert read_workbook(MESSY / "calculated.xlsx").plant == books.plant()


def test_a_workbook_with_macros_is_read_like_any_other(tmp_path):
    plain = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
    macros = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"

    def with_macros(types):
        assert plain in types
        project = b'<Default Extension="bin" ContentType="application/vnd.ms-office.vbaProject"/>'
        return types.replace(plain, macros).replace(b"</Types>", project + b"</Types>")

    path = tmp_path / "Plant.xlsm"
    rewrite(shutil.copy(EXAMPLES[0].path, path), "[Content_Types].xml", with_macros)
    with ZipFile(path, "a") as archive:
        archive.writestr("xl/vbaProject.bin", bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504))
    assert read_workbook(path).plant == read_workbook(EXAMPLES[0].path).plant
