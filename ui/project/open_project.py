"""A project that this window has open: its lock, its document, its saving and its optimiser."""

import os
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject

from solver.messages import InputError, Message
from storage.files import PROJECT_SUFFIX, own_projects, why_unwritable
from storage.project import Project
from storage.scenarios import Contents
from ui.project.autosave import Autosave
from ui.project.document import Document
from ui.project.judge import prepare
from ui.project.optimiser import Optimiser


class NotEditableError(InputError):
    """The project is in use or read-only, so only a copy of it can be worked on."""


class LockedProject(NamedTuple):
    """These are slow, and are meant to be called off the window's thread."""

    project: Project
    lock: QLockFile

    @classmethod
    def open(cls, path: Path) -> "LockedProject":
        if not path.is_file():
            raise InputError(Message("There is no file {path}.", path=path))
        if not os.access(path, os.W_OK):
            raise NotEditableError(Message("{name} is read-only.", name=path.name))
        lock = _lock(path)
        try:
            project = Project.open(path)
            prepare(project.contents.current)
            return cls(project, lock)
        except BaseException:
            lock.unlock()
            raise

    @classmethod
    def create(cls, path: Path, contents: Contents) -> "LockedProject":
        lock = _lock(path)
        try:
            return cls(Project.create(path, contents), lock)
        except BaseException:
            lock.unlock()
            raise

    @classmethod
    def create_own(cls, name: str, contents: Contents) -> "LockedProject":
        """In the user's data folder, under a name that no other project there has."""
        folder = own_projects()
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(why_unwritable(folder / f"{name}{PROJECT_SUFFIX}", error)) from error
        paths = (folder / f"{name}{f' ({n})' if n > 1 else ''}{PROJECT_SUFFIX}" for n in count(1))
        return cls.create(next(path for path in paths if not path.exists()), contents)


class OpenProject(QObject):
    def __init__(self, locked: LockedProject, parent: QObject) -> None:
        try:
            self.document = Document(locked.project.contents)
        except BaseException:
            locked.lock.unlock()
            raise
        super().__init__(parent)
        self.document.setParent(self)
        self._lock = locked.lock
        self.autosave = Autosave(self.document, locked.project)
        self.optimiser = Optimiser(self.document)

    @property
    def path(self) -> Path:
        return self.autosave.project.path

    @property
    def in_data_folder(self) -> bool:
        return self.path.parent == own_projects()

    def move_to(self, locked: LockedProject) -> None:
        """A file that Lotwright placed is moved. One that the planner placed stays there too."""
        old, ours = self.path, self.in_data_folder
        self.autosave.move_to(locked.project)
        if ours:
            with suppress(OSError):
                old.unlink()
        self._lock.unlock()
        self._lock = locked.lock

    def close(self) -> None:
        self.autosave.close()
        self._lock.unlock()
        self.deleteLater()


def _lock(path: Path) -> QLockFile:
    """Qt clears a lock whose process has died, and never one whose process holds it open."""
    lock = QLockFile(f"{path}.lock")
    if lock.tryLock(0):
        return lock
    if lock.error() == QLockFile.LockError.LockFailedError:
        template = "{name} is already open in another window, here or on another computer."
    else:
        template = "Nothing can be saved in {folder}: it is read-only, missing or full."
    raise NotEditableError(Message(template, name=path.name, folder=path.parent))
