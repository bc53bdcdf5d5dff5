"""The key to the styles and signs that a chart uses."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QCoreApplication, QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from resources.palette import ITEM_PALETTE
from ui.gantt.axis import LEFT
from ui.gantt.layout import BANDS, STYLES, ChartArrays
from ui.gantt.lettering import lettering
from ui.gantt.styles import LOOKS, band_brush, bar_paint, device_detail, draw_sign
from ui.text import say
from ui.theme import Colours, colours

LEGEND_HEIGHT = 22
SWATCH = 16
GAP = 12


def legend_entries(arrays: ChartArrays) -> dict[str, str]:
    """The name of each style and sign that occurs in the chart."""
    usual = {
        "run": QCoreApplication.translate("Gantt", "Production"),
        "setup": QCoreApplication.translate("Gantt", "Changeover"),
        "wait": QCoreApplication.translate("Gantt", "Waits for tank"),
        "tank": QCoreApplication.translate("Gantt", "Tank in use"),
        "test": QCoreApplication.translate("Gantt", "Test load"),
        "blocked": QCoreApplication.translate("Gantt", "Blocked"),
        "buffer": QCoreApplication.translate("Gantt", "In buffer"),
        "off": QCoreApplication.translate("Gantt", "Not working"),
        "down": QCoreApplication.translate("Gantt", "Downtime"),
        "frozen": QCoreApplication.translate("Gantt", "Frozen"),
        "pinned": QCoreApplication.translate("Gantt", "Pinned"),
        "flagged": QCoreApplication.translate("Gantt", "Breaks a rule"),
    }
    occurs = {STYLES[style]: True for style in np.unique(arrays.style)} | {
        **{band: n in arrays.bands.style for n, band in enumerate(BANDS)},
        "pinned": arrays.pinned.any(),
        "flagged": arrays.flagged.any(),
    }
    names = usual | {style: say(name) for style, name in arrays.chart.style_names}
    return {key: name for key, name in names.items() if occurs.get(key)}


def legend_width(entries: Mapping[str, str]) -> float:
    return sum(SWATCH + 5 + lettering(11).width(name) + GAP for name in entries.values()) + 8


def paint_legend(
    painter: QPainter, rect: QRectF, entries: Mapping[str, str], scheme: Colours
) -> None:
    small = lettering(11)
    painter.setFont(small.font)
    x, middle = rect.left() + 8, round(rect.center().y())
    for key, name in entries.items():
        if x + SWATCH + 5 + small.width(name) > rect.right():
            break
        _paint_swatch(painter, key, QRectF(x, middle - 7, SWATCH, 14), scheme)
        x += SWATCH + 5
        painter.setPen(QColor(scheme.muted))
        painter.drawText(QRectF(x, rect.top(), rect.right() - x, rect.height()), LEFT, name)
        x += round(small.width(name)) + GAP


def _paint_swatch(painter: QPainter, key: str, box: QRectF, scheme: Colours) -> None:
    painter.save()
    detail = device_detail(painter)
    if key in STYLES:
        paint = bar_paint(key, ITEM_PALETTE[0], False, scheme, detail)
        inset = round(box.height() * (1 - max(LOOKS[key].thickness, 0.5)) / 2) + 0.5
        painter.setPen(paint.outline)
        painter.setBrush(paint.brush)
        painter.drawRect(box.adjusted(0.5, inset, -0.5, -inset))
    elif key in BANDS:
        painter.fillRect(box, QColor(scheme.background))
        painter.setPen(QColor(scheme.border))
        painter.setBrush(band_brush(key, scheme, detail))
        painter.drawRect(box.adjusted(0.5, 0.5, -0.5, -0.5))
    else:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw_sign(painter, key, box.topLeft() + QPointF(3, 1), scheme)
    painter.restore()


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: dict[str, str] = {}
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def set_entries(self, entries: dict[str, str]) -> None:
        if entries != self.entries:
            self.entries = entries
            self.updateGeometry()
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(round(legend_width(self.entries)), LEGEND_HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_legend(painter, QRectF(self.rect()), self.entries, colours())
