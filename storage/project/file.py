"""Creates, opens and saves a project file. Each save is one transaction."""

import errno
import os
import secrets
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from sqlite_utils import Database

from solver.messages import InputError, Message
from storage.files import replacing, why_unwritable
from storage.project.contents import read_contents, write_contents
from storage.project.identity import APPLICATION_ID
from storage.project.migrations import current_format, format_of, migrate
from storage.scenarios import Contents

BUSY_SECONDS = 3.0
OUT_OF_REACH = (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_IOERR)


@dataclass(eq=False)
class Project:
    """The file is open only during a call, so a network drive that drops and returns is no harm."""

    path: Path
    contents: Contents  # As last saved.
    revision: str  # Tells whether the file is still the one that was last saved.

    @classmethod
    def create(cls, path: Path, contents: Contents) -> "Project":
        """Whole or not at all, in place of any file there."""
        project = cls(path, contents, secrets.token_hex(8))
        with replacing(path) as draft, _writing(path), _connect(draft) as db:
            db.execute("PRAGMA journal_mode = MEMORY")  # A draft that fails is thrown away.
            migrate(db)
            with db.atomic():
                write_contents(db, None, contents, project.revision)
            _settle_journal(path)
        return project

    @classmethod
    def open(cls, path: Path) -> "Project":
        """An older format is backed up beside the file, then migrated."""
        contents, revision, found = _read(path)
        if found < current_format():
            backup = path.with_name(f"{path.stem} (format {found} backup){path.suffix}")
            with replacing(backup) as draft:
                shutil.copyfile(path, draft)
            with _writing(path), _connect(path) as db:
                migrate(db)
        return cls(path, contents, revision)

    def save(self, contents: Contents) -> None:
        """Raises InputError if it cannot, and the file is then as it was."""
        revision = secrets.token_hex(8)
        with _writing(self.path), _connect(self.path) as db, db.atomic():
            if _revision(db) != self.revision:
                raise InputError(
                    Message(
                        "{name} was not saved: another program has replaced it.",
                        name=self.path.name,
                    )
                )
            write_contents(db, self.contents, contents, revision)
        self.contents, self.revision = contents, revision


def read_project(path: Path) -> Contents:
    """What a project holds, without changing it. Raises InputError if it cannot be used."""
    return _read(path)[0]


def _read(path: Path) -> tuple[Contents, str, int]:
    """Through a copy in memory, where an older format can be migrated with the file untouched."""
    if not path.is_file():
        raise InputError(Message("There is no file {path}.", path=path))
    try:
        with _connect(path) as file, _connect(None) as db:
            with file.atomic():
                found = _check_identity(file, path)
                file.conn.backup(db.conn)
            if found < current_format():
                migrate(db)
            (verdict,) = db.execute("PRAGMA integrity_check(1)").fetchone()
            if verdict != "ok":
                raise ValueError(verdict)
            return read_contents(db), _revision(db), found
    except (sqlite3.Error, ValueError, LookupError, TypeError) as error:
        if _code(error) in (sqlite3.SQLITE_BUSY, *OUT_OF_REACH):
            template = "{name} cannot be read: it is in use, out of reach, or access is denied."
        else:
            template = (
                "{name} is damaged and cannot be opened. It has been left as it is. "
                "Open a backup, or import the workbook again."
            )
        raise InputError(Message(template, name=path.name)) from error


def _check_identity(db: Database, path: Path) -> int:
    if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise InputError(Message("{name} is not a Lotwright project.", name=path.name))
    found = format_of(db)
    if found > current_format():
        raise InputError(
            Message(
                "{name} was saved by a newer Lotwright, and has been left as it is. "
                "Install the newer version to open it.",
                name=path.name,
            )
        )
    return found


def _revision(db: Database) -> str:
    return "".join(revision for (revision,) in db.execute("SELECT revision FROM project"))


@contextmanager
def _connect(path: Path | None) -> Iterator[Database]:
    """With SQLite's rollback journal, since WAL is unsafe on network drives."""
    # "rw" never creates a file. The empty host keeps a //server/share path from being read as one.
    name = f"file://{_rooted(path)}?mode=rw" if path else ":memory:"
    with closing(sqlite3.connect(name, timeout=BUSY_SECONDS, uri=True)) as connection:
        yield Database(connection, recursive_triggers=False, execute_plugins=False)


def _rooted(path: Path) -> str:
    escaped = quote(os.fsencode(path.absolute().as_posix()), safe="/:")
    return escaped if escaped.startswith("/") else f"/{escaped}"


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        if _code(error) == sqlite3.SQLITE_FULL:
            raise InputError(why_unwritable(path, OSError(errno.ENOSPC, ""))) from error
        if _code(error) == sqlite3.SQLITE_BUSY:
            template = "{name} was not saved: another program is using it."
        elif _code(error) in OUT_OF_REACH:
            template = (
                "{name} was not saved: it has been moved, or its disk is full, read-only or "
                "out of reach."
            )
        else:
            template = "{name} was not saved: {reason}."
        raise InputError(Message(template, name=path.name, reason=error)) from error


def _code(error: Exception) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _settle_journal(path: Path) -> None:
    """A journal left by a crash would be played back into the file that takes this one's name."""
    journal = path.with_name(f"{path.name}-journal")
    if journal.exists():
        with suppress(sqlite3.Error), _connect(path) as db:
            format_of(db)
        journal.unlink(missing_ok=True)
