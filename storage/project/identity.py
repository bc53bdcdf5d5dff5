"""How a project file is told from any other."""

from pathlib import Path

from storage.files import PROJECT_SUFFIX, WORKBOOK_SIGNATURES

APPLICATION_ID = int.from_bytes(b"LotW")  # In the SQLite header.


def is_project(path: Path) -> bool:
    """By content or by name, so that a damaged project is refused as a project."""
    try:
        with path.open("rb") as file:
            start = file.read(16)
    except OSError:
        start = b""
    if start.startswith(WORKBOOK_SIGNATURES):
        return False  # A workbook, whatever it is called.
    return start == b"SQLite format 3\0" or path.suffix.lower() == PROJECT_SUFFIX
