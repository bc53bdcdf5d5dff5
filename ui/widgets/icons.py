"""Line icons, drawn in the theme's colours at whatever size the screen needs."""

from typing import ClassVar

from PySide6.QtCore import QByteArray, QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from ui.theme import blend, colours, text_on

# SVG paths on a grid of 24.
SHAPES = {
    "open": "M3 19V5h6l2 2h8v3M3 19l3-9h16l-3 9z",
    "import": "M12 3v12M7 10l5 5 5-5M4 16v4h16v-4",
    "export": "M12 15V3M7 8l5-5 5 5M4 16v4h16v-4",
    "print": "M7 8V3h10v5M7 17H3V8h18v9h-4M7 13h10v8H7z",
    "sheet": "M4 4h16v16H4zM4 9h16M4 14.5h16M10 4v16",
    "undo": "M8 4L3 9l5 5M3 9h12a5.5 5.5 0 0 1 0 11h-4",
    "redo": "M16 4l5 5-5 5M21 9H9a5.5 5.5 0 0 0 0 11h4",
    "optimise": "M7 4l13 8-13 8z",
    "stop": "M6 6h12v12H6z",
    "repair": "M20.5 7a5.5 5.5 0 0 1-7 6l-7 7.5-3-3 7.5-7a5.5 5.5 0 0 1 6-7L14 7l3 3z",
    "more": "M4.5 12h1M11.5 12h1M18.5 12h1",
    "close": "M6 6l12 12M18 6L6 18",
    "good": "M12 2.5a9.5 9.5 0 1 0 .01 0zM7.5 12.5l3 3 6-7",
    "broken": "M12 2.5a9.5 9.5 0 1 0 .01 0zM8.5 8.5l7 7M15.5 8.5l-7 7",
    "short": "M12 3L2 20.5h20zM12 10v4.5M12 17.5v.01",
    "warning": "M12 2.5a9.5 9.5 0 1 0 .01 0zM12 11v6M12 7.5v.01",
}


def icon(name: str, tone: str = "text") -> QIcon:
    """`tone` names one of the theme's colours, or is "on accent"."""
    return QIcon(_Engine(name, tone))


class _Engine(QIconEngine):
    _clones: ClassVar[list[QIconEngine]] = []  # Python would free a clone that Qt still uses.

    def __init__(self, name: str, tone: str) -> None:
        super().__init__()
        self._name = name
        self._tone = tone

    def clone(self) -> QIconEngine:
        self._clones.append(_Engine(self._name, self._tone))
        return self._clones[-1]

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        theme = colours()
        if mode == QIcon.Mode.Disabled:
            colour = blend(theme.muted, theme.window, 0.5)
        elif self._tone == "on accent" or mode == QIcon.Mode.Selected:
            colour = text_on(theme.accent)
        else:
            colour = getattr(theme, self._tone)
        drawing = (
            f'<svg viewBox="0 0 24 24"><path d="{SHAPES[self._name]}" fill="none" '
            f'stroke="{colour}" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"/>'
            "</svg>"
        )
        QSvgRenderer(QByteArray(drawing.encode())).render(painter, QRectF(rect))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        side = min(size.width(), size.height())
        pixmap = QPixmap(side, side)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, QRect(QPoint(), pixmap.size()), mode, state)
        return pixmap
