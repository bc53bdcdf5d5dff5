"""Paints one view of a chart, the same way for the screen and for paper."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from solver.chart import Chart
from ui.gantt.axis import LEFT, Tick, paint_axis, ticks
from ui.gantt.bars import Emphasis, paint_bands, paint_bars
from ui.gantt.layout import BANDS, HEADING_HEIGHT, Frame
from ui.gantt.lettering import lettering
from ui.text import say
from ui.theme import Colours, blend

LEAST_GUTTER = 104
MOST_GUTTER = 200


def gutter_width(chart: Chart) -> int:
    """The room for row names, and for the value axes of the plots beneath."""
    widest = max((lettering(12).width(say(row.label)) for row in chart.rows), default=0.0)
    return int(min(max(widest + 28, LEAST_GUTTER), MOST_GUTTER))


def paint_frame(painter: QPainter, frame: Frame, emphasis: Emphasis, colours: Colours) -> None:
    body = frame.body
    marks = ticks(frame.arrays.chart, frame.start, frame.end, body.width())
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.fillRect(QRectF(0, 0, body.right(), body.bottom()), QColor(colours.background))
    paint_axis(painter, frame, marks, colours)
    below_axis = QRectF(0, body.top(), body.right(), body.height())
    painter.setClipRect(below_axis)
    _paint_rows(painter, frame, colours)
    if frame.arrays.chart.rows:
        painter.setClipRect(body)
        _paint_grid(painter, frame, marks, colours)
        for style in BANDS:
            paint_bands(painter, frame, style, colours)
        paint_bars(painter, frame, emphasis, colours)
        _paint_boundaries(painter, frame, colours)
    painter.setClipRect(below_axis)
    _paint_headings(painter, frame, colours)
    painter.restore()


def _paint_rows(painter: QPainter, frame: Frame, colours: Colours) -> None:
    rows, gutter = frame.arrays.chart.rows, frame.body.left()
    striped = np.cumsum([not row.minor for row in rows]) % 2 == 0
    for n in np.flatnonzero(frame.rows_in_view()).tolist():
        row, rect = rows[n], frame.row_rect(n)
        if striped[n]:
            painter.fillRect(rect, QColor(colours.stripe))
        # A minor row belongs with the row above it.
        if n + 1 == len(rows) or not rows[n + 1].minor:
            painter.fillRect(rect.adjusted(0, rect.height() - 1, 0, 0), QColor(colours.grid))
        letters, indent = (lettering(11), 18) if row.minor else (lettering(12), 8)
        painter.setFont(letters.font)
        painter.setPen(QColor(colours.muted if row.minor else colours.text))
        name = letters.fitted(say(row.label), gutter - indent - 4)
        painter.drawText(rect.adjusted(indent, 0, 0, 0), LEFT, name)
    painter.fillRect(QRectF(gutter - 1, 0, 1, frame.body.bottom()), QColor(colours.border))


def _paint_headings(painter: QPainter, frame: Frame, colours: Colours) -> None:
    painter.setFont(lettering(11, True).font)
    painter.setPen(QColor(colours.muted))
    for n in np.flatnonzero(frame.rows.headed & frame.rows_in_view()).tolist():
        strip = QRectF(0, frame.top(n) - HEADING_HEIGHT, frame.body.right(), HEADING_HEIGHT)
        painter.fillRect(strip, QColor(colours.window))
        heading = say(frame.arrays.chart.rows[n].group or "")
        painter.drawText(strip.adjusted(8, 0, 0, 0), LEFT | Qt.TextFlag.TextSingleLine, heading)


def _paint_grid(painter: QPainter, frame: Frame, marks: list[Tick], colours: Colours) -> None:
    _draw_uprights(painter, frame, [mark.position for mark in marks], colours.grid)


def _paint_boundaries(painter: QPainter, frame: Frame, colours: Colours) -> None:
    ends = [span.end for span in frame.arrays.chart.spans]
    _draw_uprights(painter, frame, ends, blend(colours.border, colours.muted, 0.3))


def _draw_uprights(painter: QPainter, frame: Frame, positions: list[float], colour: str) -> None:
    top = frame.body.top()
    bottom = top + frame.rows.height - frame.scroll
    xs = [round(frame.x(at)) + 0.5 for at in positions if frame.start < at <= frame.end]
    if xs:
        painter.setPen(QColor(colour))
        painter.drawLines([QLineF(x, top, x, bottom) for x in xs])
