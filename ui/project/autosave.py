"""Saves every change to the project's file as it happens, without holding up the window."""

import logging
import time
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from solver.messages import InputError, Message
from storage.project import Project
from storage.scenarios import Contents
from ui.project.document import Document

# An ordinary edit is on disk before it is painted. A slower save goes on behind the window.
WAIT_SECONDS = 0.05
RETRY_MILLISECONDS = 5000

log = logging.getLogger(__name__)


class Autosave(QObject):
    state_changed = Signal()
    _written = Signal()

    def __init__(self, document: Document, project: Project) -> None:
        super().__init__(document)
        self.project = project
        self.error: InputError | None = None  # Of the last attempt.
        self._document = document
        self._wanted: Contents = document.contents
        self._writer = ThreadPoolExecutor(max_workers=1)
        self._last: Future[None] | None = None
        self._deadline = 0.0
        self._retry = QTimer(self, singleShot=True, interval=RETRY_MILLISECONDS)
        self._retry.timeout.connect(self.save)
        self._written.connect(self._report, Qt.ConnectionType.QueuedConnection)
        document.contents_changed.connect(self.save)
        document.undo_stack.indexChanged.connect(self._wait_briefly)

    @property
    def saved(self) -> bool:
        return self.project.contents is self._wanted

    def save(self) -> None:
        self._wanted = self._document.contents
        self._deadline = time.monotonic() + WAIT_SECONDS
        self._last = self._writer.submit(self._write)
        self.state_changed.emit()

    def flush(self) -> bool:
        """Wait for the disk. False if the latest contents are not on it."""
        if not self.saved:
            self._writer.submit(self._write).result()
        return self.saved

    def move_to(self, project: Project) -> None:
        """Carry on in another file."""

        def swap() -> None:
            self.project, self.error = project, None

        self._writer.submit(swap).result()
        self.save()

    def close(self) -> None:
        self._retry.stop()
        self._document.contents_changed.disconnect(self.save)
        self._document.undo_stack.indexChanged.disconnect(self._wait_briefly)
        self._written.disconnect(self._report)
        self._writer.shutdown()

    def _write(self) -> None:
        """Always the latest contents, so a run of quick edits needs only one more save."""
        try:
            if not self.saved:
                self.project.save(self._wanted)
            self.error = None
        except InputError as error:
            self.error = error
        except Exception:
            log.exception("A save failed")
            name = self.project.path.name
            self.error = InputError(Message("{name} was not saved; the log says why.", name=name))
        with suppress(RuntimeError):
            self._written.emit()

    def _wait_briefly(self) -> None:
        if self._last is not None:
            wait([self._last], max(0.0, self._deadline - time.monotonic()))

    def _report(self) -> None:
        if self.error is not None:
            self._retry.start()
        self.state_changed.emit()
