"""A chart on paper or in a picture, at the size that it has on a screen."""

from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QPainter

from solver.chart import Chart
from ui.gantt.axis import axis_height
from ui.gantt.bars import Emphasis
from ui.gantt.layout import ChartArrays, Frame, RowLayout
from ui.gantt.legend import LEGEND_HEIGHT, legend_entries, paint_legend
from ui.gantt.picture import gutter_width, paint_frame
from ui.theme import LIGHT, Colours

# Paper is read from closer than a screen, so a chart's pixel may be a little smaller there.
PAPER_PIXELS_PER_INCH = 120
TALLEST_ROW = 110  # More than on a screen, as no plots share the page.


def paint_chart(
    painter: QPainter,
    rect: QRectF | QRect,
    chart: Chart,
    *,
    start: float = 0.0,
    end: float | None = None,
    rows: range | None = None,
    colours: Colours = LIGHT,
) -> None:
    """The axis, row names, bars and legend, from the top of `rect`."""
    scale, top = _scale(painter), axis_height(chart)
    width, room = rect.width() / scale, rect.height() / scale - top - LEGEND_HEIGHT
    arrays, layout = ChartArrays(chart), RowLayout(chart, room, rows, TALLEST_ROW)
    gutter = gutter_width(chart)
    body = QRectF(gutter, top, width - gutter, min(layout.height, room))
    end = chart.end if end is None else end
    frame = Frame(arrays, layout, body, start, end if end > start else start + 1)
    painter.save()
    painter.translate(rect.left(), rect.top())
    painter.scale(scale, scale)
    paint_frame(painter, frame, Emphasis.none(len(chart.bars)), colours)
    below = QRectF(0, body.bottom() + 2, width, LEGEND_HEIGHT - 2)
    paint_legend(painter, below, legend_entries(arrays), colours)
    painter.restore()


def row_pages(chart: Chart, painter: QPainter, rect: QRectF | QRect) -> list[range]:
    """The rows for each page. A minor row stays with the row above it where it can."""
    room = rect.height() / _scale(painter) - axis_height(chart) - LEGEND_HEIGHT
    pages, first, count = [], 0, len(chart.rows)
    while first < count:
        bottoms = RowLayout(chart, 0, range(first, count)).bottoms
        stop = max(int((bottoms <= room).sum()), first + 1)
        if first + 1 < stop < count and chart.rows[stop].minor and not chart.rows[stop - 1].minor:
            stop -= 1
        pages.append(range(first, stop))
        first = stop
    return pages or [range(0)]


def _scale(painter: QPainter) -> float:
    return max(painter.device().logicalDpiX() / PAPER_PIXELS_PER_INCH, 1.0)
