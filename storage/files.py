"""Where the user's files live, and how one is replaced without ever being half written."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs

from solver.messages import InputError, Message

PROJECT_SUFFIX = ".lotwright"
WORKBOOK_SIGNATURES = (b"PK", b"\xd0\xcf\x11\xe0")  # How a zip archive and an .xls file begin.


def data_folder() -> Path:
    """Holds new projects, the window's settings and the error log. It may not exist yet."""
    chosen = os.environ.get("LOTWRIGHT_DATA_DIR")
    return Path(chosen or platformdirs.user_data_dir("Lotwright", appauthor=False))


def own_projects() -> Path:
    """Where a new project is kept until the planner saves it elsewhere."""
    return data_folder().resolve() / "projects"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a path to write to, with the same suffix, which takes `path`'s place on success.

    Whatever goes wrong, the old file stays whole. Raises InputError if it cannot be written.
    """
    target = Path(os.path.realpath(path))  # Replacing a link would leave the real file stale.
    draft = target.with_name(f"~{secrets.token_hex(4)}{target.suffix}")
    try:
        if target.exists():
            target.open("r+b").close()  # Locked or read-only: say so before the long write.
        draft.touch(exist_ok=False)
        yield draft
        with draft.open("r+b") as written:
            os.fsync(written.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(why_unwritable(Path(path), error)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def why_unwritable(path: Path, error: OSError) -> Message:
    denied = isinstance(error, PermissionError)
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        template = "{name} was not saved: the disk is full. Free some space, or save it elsewhere."
    elif os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long.)
        template = "{name} is a folder. Give the name of a file."
    elif isinstance(error, FileNotFoundError | NotADirectoryError):
        template = "{name} was not saved: there is no folder {folder}."
    elif denied and os.path.exists(path):  # noqa: PTH110
        template = (
            "{name} was not saved: it is open in Excel or another program, or it is read-only. "
            "Close it there and try again, or choose another name."
        )
    elif denied or error.errno == errno.EROFS:
        template = "{name} was not saved: the folder {folder} is read-only. Choose another folder."
    else:
        template = "{name} was not saved: {reason}."
    return Message(template, name=path.name, folder=path.parent, reason=error.strerror or error)
