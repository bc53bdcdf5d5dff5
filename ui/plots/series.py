"""What a time plot shows, and how it becomes few curves: one for all series that look alike."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QCoreApplication, QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from solver.arrays import Floats
from ui.gantt.axis import LEFT
from ui.gantt.lettering import lettering
from ui.theme import Colours, blend, translucent

Style = Literal["line", "step", "dashed", "dotted", "area", "solid", "hatched", "shaded"]
FILLED = ("area", "solid", "hatched", "shaded")
SMOOTH_UP_TO = 1500  # Points. Beyond it, wide smooth lines would slow down panning.
DASHES = {"dashed": Qt.PenStyle.DashLine, "dotted": Qt.PenStyle.DotLine}


class Series(NamedTuple):
    """A "step", or any series with a spare x, holds y[i] from x[i] to x[i + 1].

    So do "area", "solid" and "hatched", which are filled to 0. "shaded" is a filled "line".
    """

    x: ArrayLike
    y: ArrayLike
    item: str = ""  # Gives the colour.
    style: Style = "line"
    name: str = ""  # For the key, which shows each name once.
    colour: str | None = None  # "#rrggbb", or a field of `Colours`, which follows the theme.


def curves(
    series: Sequence[Series], shades: Mapping[str, str], colours: Colours
) -> list[dict[str, Any]]:
    """Arguments for `PlotCurveItem.setData`, in the order of painting."""
    alike = defaultdict(list)
    for each in series:
        if np.size(each.y):
            alike[each.style, _colour(each, shades, colours)].append(_points(each))
    smooth = sum(len(x) for parts in alike.values() for x, _ in parts) <= SMOOTH_UP_TO
    found = []
    for (style, colour), parts in alike.items():
        x, y = np.concatenate(parts, axis=1)
        # No line leads to or from an unlimited value.
        finite = np.isfinite(y)
        connect, y = finite & np.roll(finite, -1), np.where(finite, y, 0.0)
        connect[np.cumsum([len(x) for x, _ in parts]) - 1] = False
        plain = {"x": x, "y": y, "pen": None, "brush": None, "fillLevel": None, "antialias": False}
        if style in FILLED:
            found.append(plain | {"connect": "all", "brush": _brush(style, colour), "fillLevel": 0})
            connect &= (y != 0) | (np.roll(y, -1) != 0)  # No outline where there is nothing.
        pen = _pen(style, colour, smooth)
        antialias = smooth and style not in FILLED
        found.append(plain | {"connect": connect, "pen": pen, "antialias": antialias})
    return found


def value_range(series: Sequence[Series]) -> tuple[float, float]:
    values = np.concatenate([[0.0], *(np.asarray(each.y, float) for each in series)])
    values = values[np.isfinite(values)]
    low, high = float(values.min()), float(values.max())
    return (low, high) if high - low > 1e-6 else (0.0, 1.0)


def paint_key(
    painter: QPainter,
    rect: QRectF,
    series: Sequence[Series],
    shades: Mapping[str, str],
    colours: Colours,
) -> None:
    """From the right of `rect`, as many names as fit."""
    small = lettering(11)
    named: dict[str, Series] = {}
    for each in series:
        if each.name:
            named.setdefault(each.name, each)
    count, more = len(named), ""

    def width() -> float:
        return sum(map(small.width, [*named, more])) + 32 * len(named)

    while named and width() > rect.width():
        named.popitem()
        more = QCoreApplication.translate("TimePlot", "+{count} more").format(
            count=count - len(named)
        )
    x = rect.right() - width()
    middle = round(rect.center().y())
    for name, each in named.items():
        colour = _colour(each, shades, colours)
        painter.setPen(_pen(each.style, colour, True))
        if each.style in FILLED:
            painter.setBrush(_brush(each.style, colour))
            painter.drawRect(QRectF(x + 4, middle - 5, 12, 10))
        else:
            painter.drawLine(QLineF(x, middle, x + 16, middle))
        painter.setPen(QColor(colours.muted))
        painter.drawText(QRectF(x + 21, rect.top(), rect.width(), rect.height()), LEFT, name)
        x += small.width(name) + 32
    if named:
        painter.drawText(QRectF(x, rect.top(), rect.width(), rect.height()), LEFT, more)


def _colour(series: Series, shades: Mapping[str, str], colours: Colours) -> str:
    if series.colour is not None:
        return getattr(colours, series.colour, series.colour)
    colour = shades.get(series.item, colours.accent)
    # The palest and the darkest colours would be lost as thin lines.
    lost = QColor(colour).lightness() < 100 if colours.dark else QColor(colour).lightness() > 150
    return blend(colour, colours.text, 0.2) if lost else colour


def _points(series: Series) -> tuple[Floats, Floats]:
    x, y = np.asarray(series.x, float), np.asarray(series.y, float)
    if series.style in ("step", "area", "solid", "hatched") and len(x) == len(y):
        x = np.append(x, x[-1])
    if len(x) > len(y):
        x, y = np.repeat(x, 2)[1:-1], np.repeat(y, 2)
    if series.style in FILLED:
        x, y = np.pad(x, 1, "edge"), np.pad(y, 1)
    return x, y


def _pen(style: Style, colour: str, bold: bool) -> QPen:
    width = 1.0 if style in FILLED or not bold else 1.4 if style == "dashed" else 2.0
    pen = QPen(QColor(colour), width, DASHES.get(style, Qt.PenStyle.SolidLine))
    pen.setCosmetic(True)
    return pen


def _brush(style: Style, colour: str) -> QBrush:
    if style == "hatched":
        return QBrush(QColor(colour), Qt.BrushStyle.BDiagPattern)
    return QBrush(translucent(colour, 1.0 if style == "solid" else 0.35))
