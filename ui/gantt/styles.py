"""How each style of bar looks. Thickness and pattern tell them apart without colour."""

from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPen, QPolygonF, QTransform

from solver.chart import BarStyle
from ui.theme import Colours, blend, text_on

TILE = 6
FADE = 0.72

Stroke = tuple[float, float, float, float]
RISING: tuple[Stroke, ...] = ((-1, 7, 7, -1), (-1, 1, 1, -1), (5, 7, 7, 5))
FALLING: tuple[Stroke, ...] = ((-1, -1, 7, 7), (5, -1, 7, 1), (-1, 5, 1, 7))
DOTS: tuple[Stroke, ...] = ((2.5, 3, 3.5, 3),)


class Look(NamedTuple):
    thickness: float  # A share of the row.
    strength: float  # Of the item's colour; 0 for a style that is the same for every item.
    pattern: tuple[Stroke, ...] = ()
    dashed: bool = False


LOOKS: dict[BarStyle, Look] = {
    "run": Look(1.0, 1.0),
    "setup": Look(0.62, 0.0, RISING),
    "wait": Look(0.3, 0.0, DOTS, dashed=True),
    "tank": Look(1.0, 0.4, ((-1, 2.5, 7, 2.5),)),
    "test": Look(1.0, 0.4, ((2.5, -1, 2.5, 7),)),
    "blocked": Look(0.62, 0.0, RISING + FALLING),
    "buffer": Look(0.8, 0.3, dashed=True),
}


class Paint(NamedTuple):
    brush: QBrush
    outline: QPen
    plate: QColor  # Behind a label, where the pattern would cross it.
    text: QColor


@lru_cache(maxsize=1024)
def bar_paint(style: BarStyle, colour: str, faded: bool, colours: Colours, detail: float) -> Paint:
    """`detail` is the device's pixels for each of ours, which keeps patterns sharp on paper."""
    look = LOOKS[style]
    if not look.strength:
        colour = {"wait": colours.warning, "blocked": colours.danger}.get(style, colours.muted)
    fill = blend(colours.background, colour, look.strength or 0.16)
    edge = blend(colour, "#000000", 0.3) if style == "run" else colour
    ink = blend(fill, colour, 0.5 if look.strength else 0.9)
    text = text_on(fill)
    if faded:
        fill, edge, ink = (blend(each, colours.background, FADE) for each in (fill, edge, ink))
        text = colours.muted
    brush = pattern_brush(look.pattern, fill, ink, detail) if look.pattern else QBrush(fill)
    line = Qt.PenStyle.DashLine if look.dashed else Qt.PenStyle.SolidLine
    return Paint(brush, QPen(QColor(edge), 1, line), QColor(fill), QColor(text))


@lru_cache(maxsize=64)
def band_brush(style: str, colours: Colours, detail: float) -> QBrush:
    """Translucent, so that a bar shows through where it pauses."""
    if style == "off":
        return QBrush("#b80e1013" if colours.dark else "#b8dde1e7")
    if style == "frozen":
        tint, dots = "#18" + colours.accent[1:], "#50" + colours.accent[1:]
        return pattern_brush(DOTS, tint, dots, detail)
    fill = "#c8" + blend(colours.background, colours.danger, 0.14)[1:]
    return pattern_brush(FALLING, fill, blend(colours.background, colours.danger, 0.5), detail)


def pattern_brush(strokes: tuple[Stroke, ...], fill: str, ink: str, detail: float) -> QBrush:
    side = max(round(TILE * detail), 1)
    tile = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    tile.fill(QColor(fill))
    painter = QPainter(tile)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.scale(side / TILE, side / TILE)
    painter.setPen(QPen(QColor(ink), 1))
    for x1, y1, x2, y2 in strokes:
        painter.drawLine(QPointF(x1, y1), QPointF(x2, y2))
    painter.end()
    brush = QBrush(tile)
    brush.setTransform(QTransform.fromScale(1 / detail, 1 / detail))
    return brush


def device_detail(painter: QPainter) -> float:
    return min(round(abs(painter.deviceTransform().m11()), 3), 6.0)


SIGN_SIZE = 12
_SIGNS = {
    "pinned": (
        (3, 1), (9, 1), (8, 2.5), (8, 5), (10.5, 7.5), (6.8, 7.5),
        (6, 12), (5.2, 7.5), (1.5, 7.5), (4, 5), (4, 2.5),
    ),
    "flagged": ((6, 0.5), (12, 11.5), (0, 11.5)),
    "marked": ((6, 0.5), (11.5, 6), (6, 11.5), (0.5, 6)),
}  # fmt: skip


def draw_sign(painter: QPainter, sign: str, corner: QPointF, colours: Colours) -> None:
    """A pin, a warning triangle or a diamond, rimmed so that it shows on any colour."""
    fill = {"flagged": colours.danger, "marked": colours.accent}.get(sign, colours.text)
    painter.setPen(QPen(QColor(colours.background), 1))
    painter.setBrush(QColor(fill))
    painter.drawPolygon(_sign_shape(sign).translated(corner))
    if sign == "flagged":
        for stroke in (QRectF(5.3, 4, 1.4, 4), QRectF(5.3, 9, 1.4, 1.4)):
            painter.fillRect(stroke.translated(corner), QColor(colours.background))


@lru_cache
def _sign_shape(sign: str) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in _SIGNS[sign]])
