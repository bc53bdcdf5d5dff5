"""The visible stretch of the time axis, which the Gantt and its plots share."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QWheelEvent

ZOOM_STEP = 1.3
DEEPEST_ZOOM = 20_000


class TimeWindow(QObject):
    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.start = 0.0
        self.end = self.limit = 1.0

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def zoomed(self) -> bool:
        return self.length < self.limit * (1 - 1e-9)

    def set_limit(self, limit: float) -> None:
        """A view of the whole axis stays whole; any other stays where it is."""
        whole = not self.zoomed
        self.limit = float(limit) if limit > 0 else 1.0
        if whole:
            self.fit()
        else:
            self.show(self.start, self.end)

    def show(self, start: float, end: float) -> None:
        start, end = float(start), float(end)  # Qt refuses numpy's own truth values.
        length = min(max(end - start, self.limit / DEEPEST_ZOOM), self.limit)
        self.start = min(max(start, 0.0), self.limit - length)
        self.end = self.start + length
        self.changed.emit()

    def fit(self) -> None:
        self.show(0.0, self.limit)

    def pan(self, minutes: float) -> None:
        self.show(self.start + minutes, self.end + minutes)

    def zoom(self, factor: float, around: float | None = None) -> None:
        """A factor above 1 zooms in. The position `around` stays where it is on the screen."""
        around = (self.start + self.end) / 2 if around is None else around
        length = max(self.length / factor, self.limit / DEEPEST_ZOOM)
        start = around - (around - self.start) * length / self.length
        self.show(start, start + length)

    def reveal(self, start: float, end: float) -> None:
        """Pan to a stretch, unless it is in view or fills the view."""
        inside = self.start <= start and end <= self.end
        if not inside and not (start <= self.start and self.end <= end):
            margin = max(self.length - (end - start), 0.0) / 2
            self.pan(start - margin - self.start)

    def turn_wheel(self, event: QWheelEvent, around: float) -> None:
        """Sideways, or with Shift, the wheel pans; otherwise it zooms."""
        delta = event.angleDelta()
        sideways = abs(delta.x()) > abs(delta.y())
        notches = (delta.x() if sideways else delta.y()) / 120
        if sideways or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.pan(-notches * self.length / 10)
        else:
            self.zoom(ZOOM_STEP**notches, around)
        event.accept()
