"""The files that a command writes: checked before the work, and never at an input's expense."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from solver.messages import InputError, Message
from solver.result import Result
from storage.export.workbook import export_result
from storage.files import data_folder, why_unwritable


def require_writable(path: Path, inputs: Iterable[Path] = ()) -> None:
    try:
        if path.exists():
            if any(each.exists() and path.samefile(each) for each in inputs):
                message = Message(
                    "{name} is the plant's own data and would be overwritten. Choose another name.",
                    name=path.name,
                )
                raise InputError(message)
            path.open("r+b").close()
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise InputError(why_unwritable(path, error)) from error


def export_or_rescue(result: Result, path: Path) -> list[Message]:
    """Export to `path`. If that fails, try elsewhere, and return what went wrong."""
    try:
        export_result(result, path)
    except InputError as error:
        for spare in _spare_paths(path):
            with suppress(InputError):
                export_result(result, spare)
                return [*error.causes, Message("The plan is in {path} instead.", path=spare)]
        return list(error.causes)
    return []


def _spare_paths(path: Path) -> Iterator[Path]:
    name = f"{path.stem} {datetime.now():%Y-%m-%d %H.%M.%S}{path.suffix}"
    yield path.with_name(name)
    with suppress(OSError):
        data_folder().mkdir(parents=True, exist_ok=True)
    yield data_folder() / name
