"""Opens, creates, moves and closes the window's one project."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from solver.messages import InputError
from storage.files import PROJECT_SUFFIX, own_projects
from ui.dialogs.files import FileChooser, file_stem
from ui.dialogs.notice import Choice, notice, refusal
from ui.preferences import Preferences
from ui.tasks import Tasks

if TYPE_CHECKING:
    from storage.scenarios import Contents
    from ui.project.document import Document
    from ui.project.open_project import LockedProject, OpenProject


class Projects(QObject):
    """Storage is imported where it is used, so that the start screen does not wait for it."""

    switched = Signal()  # `current` is another project, or None.
    moved = Signal()

    def __init__(
        self, window: QWidget, tasks: Tasks, chooser: FileChooser, preferences: Preferences
    ) -> None:
        super().__init__(window)
        self.current: OpenProject | None = None
        self._window = window
        self._tasks = tasks
        self._chooser = chooser
        self._preferences = preferences

    @property
    def document(self) -> "Document | None":
        return self.current.document if self.current else None

    def recent(self) -> list[Path]:
        """The latest first. Those in the data folder never drop off, or they would be lost."""
        recent = self._preferences.recent()
        own = sorted(own_projects().glob(f"[!~]*{PROJECT_SUFFIX}"))  # ~ marks a draft.
        return recent + [path for path in own if path not in recent]

    def open(self, path: Path) -> None:
        path = path.resolve()
        if self.current is not None and self.current.path == path:
            return

        def load() -> "LockedProject":
            from ui.project.open_project import LockedProject

            return LockedProject.open(path)

        label = self.tr("Opening {name}…").format(name=path.name)
        self._tasks.run(load, self._take, partial(self._cannot_open, path), label)

    def create(self, name: str, contents: Callable[[], "Contents"]) -> None:
        """In the data folder. `contents` is called off the window's thread."""
        label = self.tr("Opening {name}…").format(name=name)
        refuse = partial(refusal, self._window, self.tr("The project could not be made."))

        def store(read: "Contents") -> None:
            from ui.project.open_project import LockedProject

            elsewhere = partial(self._create_elsewhere, name, read, self._take)
            choices = [Choice(self.tr("Choose a &folder…"), elsewhere)]
            make = partial(LockedProject.create_own, file_stem(name), read)
            self._tasks.run(make, self._take, partial(refuse, choices=choices), label)

        self._tasks.run(contents, store, refuse, label)

    def save_as(self) -> None:
        """Written from memory, so it also rescues a project whose own disk has failed."""
        project = self.current
        if project is None:
            return

        def move(locked: "LockedProject") -> None:
            if project is not self.current:
                locked.lock.unlock()
                return
            old = project.path
            project.move_to(locked)
            if not old.exists():
                self._preferences.drop_recent(old)
            self._preferences.add_recent(project.path)
            self.moved.emit()

        self._create_elsewhere(project.path.stem, project.document.contents, move)

    def close(self, then: Callable[[], Any] = lambda: None) -> bool:
        """False if there is unsaved work: the planner is asked, and `then` waits for a yes."""
        project = self.current
        if project is not None:
            project.optimiser.finish()
            if not project.autosave.flush() and project.autosave.error is not None:
                choices = [
                    Choice(self.tr("Save &As…"), self.save_as),
                    Choice(self.tr("&Discard the changes"), partial(self.let_go, then)),
                ]
                headline = self.tr("Your latest changes are not saved.")
                refusal(self._window, headline, project.autosave.error, choices)
                return False
            document = project.document
            if any(document.entries_waiting.get(each.id) for each in document.scenarios):
                notice(
                    self._window,
                    self.tr("Some entries in the Data tab need correcting, and are not saved."),
                    self.tr("Everything else is saved."),
                    [Choice(self.tr("&Discard those entries"), partial(self.let_go, then))],
                )
                return False
        self.let_go(then)
        return True

    def let_go(self, then: Callable[[], Any] = lambda: None) -> None:
        """Close with no question."""
        project, self.current = self.current, None
        if project is not None:
            self.switched.emit()
            project.close()
        then()

    def _take(self, locked: "LockedProject") -> None:
        from ui.project.open_project import OpenProject

        def show() -> None:
            self.current = OpenProject(locked, self)
            self._preferences.add_recent(self.current.path)
            self.switched.emit()

        self.close(show)

    def _create_elsewhere(
        self, name: str, contents: "Contents", done: Callable[["LockedProject"], None]
    ) -> None:
        from ui.project.open_project import LockedProject

        kinds = self.tr("Lotwright projects (*{suffix})").format(suffix=PROJECT_SUFFIX)
        chosen = self._chooser.to_save(self.tr("Save the project as"), kinds, name, PROJECT_SUFFIX)
        if chosen is None:
            return
        path = chosen.resolve()
        if self.current is not None and self.current.path == path:
            self.current.autosave.save()
            return
        make = partial(LockedProject.create, path, contents)
        refused = partial(refusal, self._window, self.tr("The project was not saved there."))
        self._tasks.run(make, done, refused, self.tr("Saving {name}…").format(name=path.name))

    def _cannot_open(self, path: Path, error: InputError) -> None:
        from storage.project import read_project
        from ui.project.open_project import NotEditableError

        choices = []
        if isinstance(error, NotEditableError):
            name = self.tr("{name} - copy").format(name=path.stem)
            copy = partial(self.create, name, partial(read_project, path))
            choices.append(Choice(self.tr("Open a &copy"), copy))
        elif path in self._preferences.recent():
            choices.append(Choice(self.tr("&Remove from recent"), partial(self._forget, path)))
        refusal(self._window, self.tr("The project cannot be opened."), error, choices)

    def _forget(self, path: Path) -> None:
        self._preferences.drop_recent(path)
        self.moved.emit()
