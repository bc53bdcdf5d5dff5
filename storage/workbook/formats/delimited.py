"""Reads CSV and other separated text, in whatever encoding and with whatever separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Collection
from itertools import islice

from solver.messages import InputError, Message
from storage.cells.raw import Raw
from storage.schema.vocabulary import fold, synonyms
from storage.workbook.formats.grid import MOST_ROWS, Book, too_many_rows
from storage.workbook.progress import ImportProgress

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = (
    *("cp1252", "cp850", "mac_roman", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255"),
    *("cp1256", "gbk", "cp932", "cp949", "cp950"),
)
_SAMPLE = 2**16


def read_delimited(
    data: bytes, name: str, known: Collection[str], progress: ImportProgress
) -> Book:
    """`known` are names that the file is likely to hold; they tell one code page from another."""
    book = Book(is_text=True)
    text = _decode(data, known, book).lstrip("\ufeff").rstrip("\x1a")
    sample = text[:_SAMPLE]
    is_binary = len(re.findall(r"[\x00-\x08\x0e-\x19]", sample)) > len(sample) / 20
    if is_binary or sample.lstrip()[:1] in ("<", "{"):
        raise not_a_workbook()
    if text.count("\n") > MOST_ROWS:
        raise too_many_rows()
    declared = re.match(r'"?sep=(.)"?[,;]*(?=[\r\n])', text)
    separator = declared[1] if declared else _separator(sample)
    stream = io.StringIO(text[declared.end() if declared else 0 :], newline="")
    lines = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
    grid = book.add_grid(name)
    try:
        for number, fields in enumerate(lines, 1):
            book.add_row(grid, number, [_content(field) for field in fields])
            grid.widths += [len(fields)] * (len(grid.rows) - len(grid.widths))
            if number % 2000 == 0:
                progress(stream.tell() / len(text))
    except csv.Error:
        raise InputError(
            Message(
                "A quotation mark is out of place or never closed, at or before line {line}. "
                "The file may have been cut short; export it again.",
                line=str(lines.line_num),
            )
        ) from None
    return book


def not_a_workbook() -> InputError:
    return InputError(
        Message(
            "This is not a workbook or a CSV file. If Excel opens it, save it from there as .xlsx."
        )
    )


def _content(field: str) -> Raw:
    if field.startswith('="') and field.endswith('"'):  # How exports keep leading zeros.
        field = field[2:-1]
    return field if field.strip() else None


def _decode(data: bytes, known: Collection[str], book: Book) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    sample = data[:_SAMPLE]
    if encoding == "utf-8" and sample.count(0) > len(sample) / 4:
        encoding = "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise not_a_workbook() from None
    headers = [name for names in synonyms()["columns"].values() for name in names]
    expected = {fold(name) for name in (*known, *headers)}
    fields = [f for f in set(re.split(rb'[\r\n\t,;|"]', data[: 16 * _SAMPLE])) if not f.isascii()]

    def recognised(page: str) -> int:
        return sum(fold(field.decode(page, "replace")) in expected for field in fields[:500])

    for page in sorted(_CODE_PAGES, key=recognised, reverse=True):
        try:
            text = data.decode(page)
        except UnicodeDecodeError:
            continue
        if not recognised(page):
            book.warnings.append(
                Message(
                    "The file does not state its encoding, and was read as {encoding}. If letters "
                    "look wrong, save it as CSV UTF-8.",
                    encoding=page,
                )
            )
        return text
    raise not_a_workbook()


def _separator(sample: str) -> str:
    """The one that cuts most lines into the same number of fields; a comma only on a clear lead."""

    def evenness(separator: str) -> int:
        lines = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
        widths = Counter(len(fields) for fields in islice(lines, 200) if len(fields) > 1)
        return max(widths.values(), default=0)

    return max("\t;|,", key=evenness) if any(map(evenness, "\t;|,")) else ";"
