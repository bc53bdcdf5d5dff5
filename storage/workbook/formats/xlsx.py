"""Reads .xlsx and .xlsm.

The sheets' XML is read here because each library hides something that would become a silent
misread: openpyxl's fast mode drops merged cells and takes an uncalculated formula for an empty
cell, and calamine also drops error values and number formats.
"""

import posixpath
import re
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import IO
from xml.etree.ElementTree import Element
from xml.parsers import expat
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.escape import unescape

from solver.messages import Message
from storage.cells.raw import Broken, Formatted, Raw, excel_error
from storage.workbook.formats.grid import Area, Book, Grid
from storage.workbook.progress import ImportProgress

_CHUNK = 2**17
_CONTENT = re.compile(rb"<(?!/?row[ >/]|/?c[ >/])")  # Any tag but a row's or a bare cell's.
_LOCAL_DATE_FORMATS = (*range(27, 37), *range(50, 59))
UNCALCULATED = Broken(
    Message("The formula has no saved value. Open the workbook in Excel, and save it again."), "=…"
)
Style = Callable[[float], Raw]


def read_xlsx(archive: ZipFile, progress: ImportProgress) -> Book:
    main = next(t for kind, t in links(archive, "").values() if kind == "officeDocument")
    linked, workbook = links(archive, main), fromstring(archive.read(main))
    parts = dict(linked.values())
    book = Book()
    if any(e.get("date1904") in ("1", "true") for e in workbook.iterfind("{*}workbookPr")):
        book.day_zero = datetime(1904, 1, 1)
    styles = _styles(fromstring(archive.read(parts["styles"])), book) if "styles" in parts else {}
    total, done = sum(entry.file_size for entry in archive.infolist()), 0

    def parse(part: str, reader: "_Strings | _Cells") -> None:
        nonlocal done
        parser = xml_parser()
        parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
        parser.CharacterDataHandler = reader.text.append
        with archive.open(part) as stream:
            for piece in _whole_rows(stream):
                # Rows that are only formatted can run to the sheet's end; parsing them is slow.
                if _CONTENT.search(piece) or b"<row r=" not in piece:
                    parser.Parse(piece)
                done += len(piece)
                progress(done / total)
        parser.Parse(b"", True)

    strings = _Strings()
    if "sharedStrings" in parts:
        parse(parts["sharedStrings"], strings)
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        kind, part = linked[next(v for key, v in sheet.items() if key.endswith("}id"))]
        if kind == "worksheet":
            grid = book.add_grid(unescape(sheet.get("name")), "idden" in sheet.get("state", ""))
            cells = _Cells(book, grid, strings.found, styles)
            parse(part, cells)
            book.merge(grid, cells.areas)
    return book


def xml_parser() -> expat.XMLParserType:
    def refuse(*_: object) -> None:
        raise ValueError("a workbook declares no document type")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser


def links(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of the parts that `part` refers to, by id."""
    folder, name = posixpath.split(part)
    return {
        link.get("Id"): (
            link.get("Type").rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/"),
        )
        for link in fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    }


def _whole_rows(stream: IO[bytes]) -> Iterator[bytes]:
    """The stream in pieces that are cut only before a row, where it has rows."""
    rest = b""
    while chunk := stream.read(_CHUNK):
        rest += chunk
        cut = rest.rfind(b"<row ")
        cut = cut if cut > 0 else len(rest) if cut < 0 else 0
        yield rest[:cut]
        rest = rest[cut:]
    yield rest


def _styles(root: Element, book: Book) -> dict[str, Style]:
    """What to make of a number, for each cell style in which it is not a plain number."""
    patterns = BUILTIN_FORMATS | dict.fromkeys(_LOCAL_DATE_FORMATS, "yyyy-mm-dd")
    for custom in root.iterfind("{*}numFmts/{*}numFmt"):
        patterns[int(custom.get("numFmtId", 0))] = custom.get("formatCode", "")
    found = {
        str(index): _style(patterns.get(int(style.get("numFmtId", 0)), ""), book.day_zero)
        for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    }
    return {index: style for index, style in found.items() if style}


def _style(pattern: str, day_zero: datetime) -> Style | None:
    pattern = pattern.split(";")[0]
    codes = re.sub(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]', "", pattern.lower())
    has_clock = "h" in codes or "s" in codes or "[m" in codes
    has_day = "d" in codes or "y" in codes or not has_clock

    def dated(number: float) -> Raw:
        if abs(number) > 2_000_000:
            return number
        if not has_day and number < 20_000:
            return timedelta(milliseconds=round(number * 86_400_000))
        moment = day_zero + timedelta(seconds=round(max(number, 0) * 86_400))
        return moment if has_clock or not number.is_integer() else moment.date()

    def formatted(number: float) -> Raw:
        shown = Formatted(number)
        shown.pattern = pattern if "%" in codes else pattern.replace("%", "")
        return shown

    if is_date_format(codes):
        return dated
    return formatted if re.search(r'%|^00+$|"|\\[a-z]', pattern) else None


class _Strings:
    """The workbook's shared texts."""

    def __init__(self) -> None:
        self.found: list[str | None] = []
        self.text: list[str] = []
        self._runs: list[str] = []
        self._phonetic = False

    def start(self, tag: str, _: dict[str, str]) -> None:
        self.text.clear()
        self._phonetic |= tag.endswith("rPh")

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "t" and not self._phonetic:
            self._runs += self.text
        elif tag == "si":
            self.found.append(self.take())

    def take(self) -> str | None:
        text = "".join(self._runs)
        self._runs.clear()
        self._phonetic = False
        return (unescape(text) if "_x" in text else text) if text.strip() else None


class _Cells(_Strings):
    """One sheet's cells. A cell may hold a text of its own, in the form of a shared one."""

    def __init__(
        self, book: Book, grid: Grid, strings: list[str | None], styles: dict[str, Style]
    ) -> None:
        super().__init__()
        self.areas: list[Area] = []
        self._book, self._grid, self._strings, self._styles = book, grid, strings, styles
        self._row: list[Raw] = []
        self._number, self._position = 0, -1
        self._cell: dict[str, str] = {}
        self._value: str | None = None
        self._formula = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.text.clear()
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            self._cell, self._value, self._formula = attributes, None, False
        elif tag == "f":
            self._formula = True
        elif tag == "row":
            self._number = int(attributes.get("r", self._number + 1))
            self._row, self._position = [], -1
        elif tag == "rPh":
            self._phonetic = True
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(attributes["ref"])
            if left and top and right and bottom:
                self.areas.append((top, bottom, left - 1, right - 1))

    def end(self, tag: str) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "v":
            self._value = "".join(self.text)
        elif tag == "c":
            letters = self._cell.get("r", "").rstrip("0123456789")
            position = column_index_from_string(letters) - 1 if letters else self._position + 1
            self._position, content, row = position, self._content(), self._row
            if content is not None:
                if position >= len(row):
                    row.extend([None] * (position + 1 - len(row)))
                row[position] = content
        elif tag == "row":
            self._book.add_row(self._grid, self._number, self._row)
        elif tag == "t" and not self._phonetic:
            self._runs += self.text

    def _content(self) -> Raw:
        kind, value = self._cell.get("t", "n"), self._value
        if kind == "inlineStr" and value is None:
            return self.take()
        if not value:
            # A formula that gave "" is saved as empty text; one never calculated has no type.
            return UNCALCULATED if self._formula and (kind != "str" or value is None) else None
        if kind == "n":
            style = self._styles.get(self._cell.get("s", "0"))
            return style(float(value)) if style else float(value)
        if kind == "s":
            return self._strings[int(value)]
        if kind == "e":
            return excel_error(value)
        if kind == "b":
            return value in ("1", "true")
        return unescape(value) if value.strip() else None
