"""Tells a file's format from its content, and refuses plainly what cannot be read."""

import io
import struct
import zlib
from collections.abc import Collection
from pathlib import Path
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from solver.messages import InputError, Message
from storage.validate.fault import at
from storage.workbook.formats.delimited import not_a_workbook, read_delimited
from storage.workbook.formats.grid import MOST_FILE_BYTES, MOST_UNPACKED_BYTES, Book
from storage.workbook.formats.other_formats import password_protected, read_other_format
from storage.workbook.formats.unseen import search_ods, search_xls, search_xlsb
from storage.workbook.formats.xlsx import read_xlsx
from storage.workbook.progress import ImportProgress

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    *(BadZipFile, zlib.error, struct.error, EOFError, ExpatError, SyntaxError, NotImplementedError),
    *(LookupError, ValueError, StopIteration, OverflowError, TypeError, AttributeError, OSError),
)


def open_book(path: Path, known: Collection[str], progress: ImportProgress) -> Book:
    """`known` are the names in the plant that a CSV file would update."""
    try:
        return _read(_content(path), path, known, progress)
    except InputError as error:
        raise InputError(at(path.name, cause) for cause in error.causes) from None
    except _DAMAGE as error:
        problem = Message(
            "The file is damaged or was cut short. Copy it again, or open it in Excel and save it."
        )
        raise InputError(at(path.name, problem)) from error


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            _check_size(path.stat().st_size, MOST_FILE_BYTES, "The file is {size} MB")
            data = stream.read(MOST_FILE_BYTES)
    except FileNotFoundError:
        raise InputError(Message("There is no such file.")) from None
    except OSError as error:
        problem = Message(
            "The file cannot be opened ({reason}). Close it in other programs and try again.",
            reason=error.strerror or str(error),
        )
        raise InputError(Message("This is a folder.") if path.is_dir() else problem) from None
    if not data.strip():
        raise InputError(Message("The file is empty."))
    return data


def _check_size(size: int, most: int, template: str) -> None:
    if size > most:
        raise InputError(
            Message(
                "{size}, and the most that can be imported is {most} MB. Remove the sheets and "
                "pictures that the plan does not need.",
                size=Message(template, size=size // 2**20),
                most=most // 2**20,
            )
        )


def _read(data: bytes, path: Path, known: Collection[str], progress: ImportProgress) -> Book:
    searching, reading = progress.part(0, 0.5), progress.part(0.5, 1)
    if data.startswith(_COMPOUND_FILE):
        return read_other_format(data, search_xls(data, searching), reading)
    if data.startswith((b"%PDF", b"SQLite format")):
        raise not_a_workbook()
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_delimited(data, path.name, known, progress)
    with ZipFile(io.BytesIO(data)) as archive:
        entries = archive.infolist()
        unpacked = sum(entry.file_size for entry in entries)
        _check_size(unpacked, MOST_UNPACKED_BYTES, "The file unpacks to {size} MB")
        names = archive.namelist()
        if any(entry.flag_bits & 1 for entry in entries) or "encrypted-package" in names:
            raise password_protected()
        if "mimetype" in names and b"spreadsheet" in archive.read("mimetype"):
            return read_other_format(data, search_ods(archive, searching), reading)
        if "xl/workbook.bin" in names:
            return read_other_format(data, search_xlsb(archive, searching), reading)
        if any(name.startswith("xl/") for name in names):
            return read_xlsx(archive, progress)
    raise not_a_workbook()
