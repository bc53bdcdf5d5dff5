"""Runs slow work off the window's thread, and hands its outcome back on it."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from solver.messages import InputError

T = TypeVar("T")


class Tasks(QObject):
    busy_changed = Signal()
    _ended = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: dict[threading.Thread, str] = {}
        self._outcomes: dict[threading.Thread, tuple[Callable[[Any], Any], Any]] = {}
        self._ended.connect(self._hand_over, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return bool(self._running)

    @property
    def label(self) -> str:
        return next(reversed(self._running.values()), "")

    def run(
        self,
        work: Callable[[], T],
        done: Callable[[T], Any],
        refused: Callable[[InputError], Any] | None = None,
        label: str = "",
    ) -> None:
        """An InputError goes to `refused`. Any other is raised on the window's thread."""

        def fail(error: Exception) -> None:
            if refused is None or not isinstance(error, InputError):
                raise error
            refused(error)

        def attempt() -> None:
            try:
                self._outcomes[thread] = done, work()
            except Exception as error:
                self._outcomes[thread] = fail, error
            with suppress(RuntimeError):  # Its owner was closed meanwhile.
                self._ended.emit(thread)

        thread = threading.Thread(target=attempt, daemon=True)
        self._running[thread] = label
        thread.start()
        self.busy_changed.emit()

    def wait(self) -> None:
        """Wait for the work, and hand its outcomes over now."""
        for thread in list(self._running):
            thread.join()
            self._hand_over(thread)

    def finish(self) -> None:
        """Wait for the work, so that no file is left half done, and drop the outcomes."""
        while self._running:
            self._running.popitem()[0].join()
        self._outcomes.clear()
        self.busy_changed.emit()

    def _hand_over(self, thread: threading.Thread) -> None:
        if self._running.pop(thread, None) is None:
            return
        receiver, value = self._outcomes.pop(thread)
        self.busy_changed.emit()
        receiver(value)
