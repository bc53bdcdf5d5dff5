"""What python-calamine leaves out of .xls, .xlsb and .ods files.

It gives an error value as an empty cell, and knows merged cells only in .xls. Either would be
read as a blank without a word, so the file's own records are searched for them. The record
numbers are those of Microsoft's [MS-XLS] and [MS-XLSB] specifications.
"""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from zipfile import ZipFile

from olefile import OleFileIO

from storage.workbook.formats.delimited import not_a_workbook
from storage.workbook.formats.grid import MOST_ROWS, Area, too_many_rows
from storage.workbook.formats.xlsx import links, xml_parser
from storage.workbook.progress import ImportProgress

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_XLS_FORMULA, _XLS_END, _XLS_1904, _XLS_PASSWORD, _XLS_SHEET, _XLS_ERROR = 6, 10, 34, 47, 133, 517
_XLSB_ROW, _XLSB_OPTIONS, _XLSB_SHEET, _XLSB_MERGE = 0, 153, 156, 176
_XLSB_VALUES, _XLSB_ERRORS = range(2, 12), (3, 11)


@dataclass
class UnseenSheet:
    errors: dict[int, dict[int, str]] = field(default_factory=dict)  # By row number and position.
    areas: list[Area] = field(default_factory=list)
    rows: int = 0  # How far its content reaches.
    columns: int = 0

    def add_error(self, number: int, position: int, shown: str) -> None:
        self.errors.setdefault(number, {})[position] = shown

    def reach(self, rows: int, columns: int) -> None:
        self.rows, self.columns = max(self.rows, rows), max(self.columns, columns)


@dataclass
class Unseen:
    sheets: list[UnseenSheet] = field(default_factory=list)
    from_1904: bool = False
    encrypted: bool = False


def search_xls(data: bytes, progress: ImportProgress) -> Unseen:
    with OleFileIO(io.BytesIO(data)) as container:
        if container.exists("EncryptedPackage"):
            return Unseen(encrypted=True)
        name = next((name for name in ("Workbook", "Book") if container.exists(name)), None)
        if name is None:
            raise not_a_workbook()
        stream = container.openstream(name).read()
    found = Unseen()
    for kind, body in _xls_records(stream, 0, progress):
        if kind == _XLS_PASSWORD:
            return Unseen(encrypted=True)
        if kind == _XLS_1904:
            found.from_1904 = bool(body[0])
        elif kind == _XLS_SHEET:
            found.sheets.append(_xls_sheet(stream, struct.unpack_from("<I", body)[0], progress))
    return found


def _xls_sheet(stream: bytes, start: int, progress: ImportProgress) -> UnseenSheet:
    sheet = UnseenSheet()
    for kind, body in _xls_records(stream, start, progress):
        typed = kind == _XLS_ERROR and body[7]
        if typed or (kind == _XLS_FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff"):
            row, position = struct.unpack_from("<HH", body)
            sheet.add_error(row + 1, position, _ERRORS.get(body[6 if typed else 8], "#N/A"))
    return sheet


def _xls_records(stream: bytes, at: int, progress: ImportProgress) -> Iterator[tuple[int, bytes]]:
    kind = count = 0
    while kind != _XLS_END:
        kind, length = struct.unpack_from("<HH", stream, at)
        yield kind, stream[at + 4 : at + 4 + length]
        at, count = at + 4 + length, count + 1
        if count % 10_000 == 0:
            progress(at / len(stream))


def search_xlsb(archive: ZipFile, progress: ImportProgress) -> Unseen:
    found, parts = Unseen(), links(archive, "xl/workbook.bin")
    for kind, body in _xlsb_records(archive.read("xl/workbook.bin"), progress):
        if kind == _XLSB_OPTIONS:
            found.from_1904 = bool(body[0] & 1)
        elif kind == _XLSB_SHEET:
            link = body[12 : 12 + 2 * struct.unpack_from("<I", body, 8)[0]].decode("utf-16-le")
            found.sheets.append(_xlsb_sheet(archive.read(parts[link][1]), progress))
    return found


def _xlsb_sheet(stream: bytes, progress: ImportProgress) -> UnseenSheet:
    sheet, number = UnseenSheet(), 0
    for kind, body in _xlsb_records(stream, progress):
        if kind == _XLSB_ROW:
            number = struct.unpack_from("<I", body)[0] + 1
        elif kind in _XLSB_VALUES:
            position = struct.unpack_from("<I", body)[0]
            sheet.reach(number, position + 1)
            if kind in _XLSB_ERRORS:
                sheet.add_error(number, position, _ERRORS.get(body[8], "#N/A"))
        elif kind == _XLSB_MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            sheet.areas.append((top + 1, bottom + 1, left, right))
    return sheet


def _xlsb_records(stream: bytes, progress: ImportProgress) -> Iterator[tuple[int, bytes]]:
    at = count = 0

    def next_number() -> int:  # Seven bits a byte, the lowest first.
        nonlocal at
        number = 0
        for shift in range(0, 28, 7):
            number, at = number | (stream[at] & 0x7F) << shift, at + 1
            if stream[at - 1] < 0x80:
                break
        return number

    while at < len(stream):
        kind, length = next_number(), next_number()
        yield kind, stream[at : at + length]
        at, count = at + length, count + 1
        if count % 10_000 == 0:
            progress(0)


def search_ods(archive: ZipFile, progress: ImportProgress) -> Unseen:
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        return Unseen(encrypted=True)
    cells, parser = _OdsCells(), xml_parser()
    parser.StartElementHandler = cells.start
    size = archive.getinfo("content.xml").file_size
    with archive.open("content.xml") as stream:
        while chunk := stream.read(2**17):
            parser.Parse(chunk)
            progress(stream.tell() / size)
    return cells.found


class _OdsCells:
    def __init__(self) -> None:
        self.found = Unseen()
        self._number = self._next_number = self._position = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif tag == "table:table-row":
            self._number, self._position = self._next_number, 0
            self._next_number += int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            self.found.sheets.append(UnseenSheet())
            self._next_number = 1

    def _cell(self, attributes: dict[str, str]) -> None:
        sheet, left = self.found.sheets[-1], self._position
        self._position += int(attributes.get("table:number-columns-repeated", 1))
        if "office:value-type" in attributes:
            sheet.reach(self._next_number - 1, self._position)
        down = int(attributes.get("table:number-rows-spanned", 1))
        across = int(attributes.get("table:number-columns-spanned", 1))
        if down > 1 or across > 1:
            sheet.areas.append((self._number, self._number + down - 1, left, left + across - 1))
        if attributes.get("calcext:value-type") == "error":
            if (self._next_number - self._number) * (self._position - left) > MOST_ROWS:
                raise too_many_rows()
            for number in range(self._number, self._next_number):
                for position in range(left, self._position):
                    sheet.add_error(number, position, "")
