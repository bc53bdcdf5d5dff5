"""The background thread that supervises a solve's processes."""

from threading import Event
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal

from solver.plant import Plant
from solver.result import Options, Result


class SolveThread(QThread):
    progressed = Signal(object)  # A Progress.

    def __init__(self, plant: Plant, options: Options, start: Any, parent: QObject) -> None:
        super().__init__(parent)
        self._plant = plant
        self._options = options
        self._start = start
        self.stop = Event()
        self.outcome: Result | Exception | None = None  # Set before `finished`.

    def run(self) -> None:
        try:
            from solver.runner import solve

            self.outcome = solve(
                self._plant,
                self._options,
                start=self._start,
                on_progress=self.progressed.emit,
                stop=self.stop,
                low_priority=True,
            )
        except Exception as error:
            self.outcome = error
