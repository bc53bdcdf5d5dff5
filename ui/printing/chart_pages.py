"""The Gantt chart on pages: its rows split where they must be, and its time where asked."""

import math
from functools import partial

from PySide6.QtCore import QCoreApplication, QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from resources.palette import item_colours
from solver.chart import Chart, Span
from solver.result import Result
from ui.gantt.printing import PAPER_PIXELS_PER_INCH, paint_chart, row_pages
from ui.printing.pages import BODY, Page, draw_line_of_text, font, headed
from ui.theme import LIGHT

KEY_COLUMNS = 6
KEY_LINE = 12


def chart_pages(result: Result, chart: Chart, stretches: list[Span] | None = None) -> list[Page]:
    """The whole chart, or each of `stretches` by itself."""
    key = _item_key(chart)
    room = BODY.adjusted(0, _key_height(key), 0, 0)
    scratch = QImage(1, 1, QImage.Format.Format_RGB32)
    with QPainter(scratch) as painter:
        groups = row_pages(chart, painter, _scaled(room, _device_scale(painter)))
    title = QCoreApplication.translate("Printing", "Gantt chart")
    return [
        headed(
            result,
            f"{title}: {stretch.label}" if stretch.label else title,
            partial(_paint, chart, key, stretch, rows),
        )
        for stretch in stretches or [Span("", 0.0, chart.end)]
        for rows in groups
    ]


def _item_key(chart: Chart) -> dict[str, str]:
    """Paper has no tooltips to name a narrow bar. Once colours repeat, a key would mislead."""
    shown = {bar.item for bar in chart.bars}
    key = {item: colour for item, colour in item_colours(chart.items).items() if item in shown}
    return key if len(set(key.values())) == len(key) else {}


def _key_height(key: dict[str, str]) -> float:
    return math.ceil(len(key) / KEY_COLUMNS) * KEY_LINE + 6


def _paint_key(key: dict[str, str], painter: QPainter, rect: QRectF) -> None:
    width = rect.width() / KEY_COLUMNS
    painter.setFont(font(8))
    painter.setPen(QColor(LIGHT.text))
    for n, (item, colour) in enumerate(key.items()):
        line, column = divmod(n, KEY_COLUMNS)
        left, top = rect.left() + column * width, rect.top() + line * KEY_LINE
        painter.fillRect(QRectF(left, top + 2, 12, KEY_LINE - 4), QColor(colour))
        draw_line_of_text(painter, QRectF(left + 16, top, width - 20, KEY_LINE), item)


def _paint(
    chart: Chart, key: dict[str, str], stretch: Span, rows: range, painter: QPainter, rect: QRectF
) -> None:
    _paint_key(key, painter, rect)
    scale = _device_scale(painter)
    painter.save()
    painter.scale(1 / scale, 1 / scale)
    area = _scaled(rect.adjusted(0, _key_height(key), 0, 0), scale)
    paint_chart(painter, area, chart, start=stretch.start, end=stretch.end, rows=rows)
    painter.restore()


def _device_scale(painter: QPainter) -> float:
    """The chart's painter expects the device's own pixels, and a page is in points."""
    return max(painter.device().logicalDpiX(), PAPER_PIXELS_PER_INCH) / 72


def _scaled(rect: QRectF, scale: float) -> QRectF:
    return QRectF(rect.topLeft() * scale, rect.size() * scale)
