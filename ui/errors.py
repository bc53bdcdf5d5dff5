"""An unexpected error goes to the log, and the planner gets a dialog, not a traceback."""

import logging
import sys
import threading
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget

from storage.files import data_folder
from ui.dialogs.notice import Choice, notice

log = logging.getLogger(__name__)


def log_path() -> Path:
    return data_folder() / "lotwright.log"


def open_log_folder() -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(log_path().parent)))


class ErrorReporter(QObject):
    _raised = Signal()

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._dialog: QMessageBox | None = None
        # Queued: the error may come from another thread, or from the middle of a repaint.
        self._raised.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        with suppress(OSError):  # With nowhere to log, the dialog still shows.
            log_path().parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(
                log_path(), maxBytes=1_000_000, backupCount=1, encoding="utf-8", delay=True
            )
            handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
            logging.getLogger().addHandler(handler)
        sys.excepthook = self._report
        threading.excepthook = lambda failure: self._report(
            failure.exc_type, failure.exc_value, failure.exc_traceback
        )

    def _report(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        with suppress(OSError):
            log.error("Unexpected error", exc_info=(kind, error or kind(), trace))
        with suppress(RuntimeError):  # The window has gone.
            self._raised.emit()

    def _tell(self) -> None:
        if self._dialog is not None:
            return  # One fault often strikes many times.
        self._dialog = notice(
            self._window,
            self.tr("Something went wrong, and the last action may not have finished."),
            self.tr(
                "Your work is still there, and you can carry on. If it happens again, "
                "send this file to whoever looks after Lotwright for you:\n{path}"
            ).format(path=log_path()),
            [Choice(self.tr("Show the &log"), open_log_folder)],
            dismiss=self.tr("Carry on"),
        )
        self._dialog.finished.connect(self._forget)

    def _forget(self) -> None:
        self._dialog = None
