"""Starts the window."""

import gc
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QLocale, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from resources.icons import APP_ICON
from ui import text
from ui.errors import ErrorReporter
from ui.window.main_window import MainWindow

# Loaded once the window is up, so that neither its start nor the first project waits for them.
AHEAD = (
    *("numpy", "numpy.ma", "openpyxl", "storage.project", "storage.workbook", "solver.lots.kind"),
    *("pyqtgraph", "ui.window.workspace.widget", "ui.lots.board", "ui.dialogs.importing"),
)


def run(arguments: Sequence[str]) -> int:
    app = QApplication(sys.argv[:1])
    window = start(app)
    reporter = ErrorReporter(window)
    reporter.install()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QTimer.singleShot(0, window.quit_now))
    # Python acts on a signal only while Python code runs.
    heartbeat = QTimer(window, interval=200)
    heartbeat.timeout.connect(lambda: None)
    heartbeat.start()
    if arguments:
        QTimer.singleShot(0, lambda: window.imports.open_path(Path(arguments[0])))
    load_ahead(window)
    return app.exec()


def start(app: QApplication) -> MainWindow:
    app.setApplicationName("Lotwright")
    app.setWindowIcon(QIcon(str(APP_ICON)))
    QLocale.setDefault(text.locale())
    # While another thread reads or saves, each call from Qt waits this long for Python's lock.
    sys.setswitchinterval(0.0005)
    gc.set_threshold(50_000)  # A large plan is many small objects, and none of them is garbage.
    window = MainWindow()
    window.show()
    return window


def load_ahead(window: MainWindow) -> None:
    """A module at a time, and never beside a task: two threads that import can deadlock."""
    modules, timer = list(AHEAD), QTimer(window, interval=20)

    def load_next() -> None:
        if window.tasks.busy or QApplication.activeModalWidget():
            return
        if modules:
            import_module(modules.pop(0))
        else:
            timer.stop()
            gc.freeze()  # Or each full collection would walk the libraries too, and stall.

    timer.timeout.connect(load_next)
    timer.start()
