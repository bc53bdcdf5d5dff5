"""What bringing files in and sending them out both work with."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ui.dialogs.files import FileChooser
from ui.tasks import Tasks
from ui.window.actions.projects import Projects


class FileActions(QObject):
    """Storage is imported where it is used, so that the start screen does not wait for it."""

    def __init__(
        self, window: QWidget, projects: Projects, tasks: Tasks, chooser: FileChooser
    ) -> None:
        super().__init__(window)
        self._window = window
        self._projects = projects
        self._tasks = tasks
        self._chooser = chooser
