"""The time axis: named spans above, and dates, clock times or minutes below."""

import math
from datetime import datetime, time, timedelta
from itertools import count
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication, QDate, QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from solver.calendar import clock_time, minutes_between
from solver.chart import Chart
from ui.gantt.layout import Frame
from ui.gantt.lettering import lettering
from ui.text import clock, locale, show
from ui.theme import Colours

TIER_HEIGHT = 19
TICK_SPACING = 62
DAY_SPACING = 46  # A day's label is shorter than a clock time's.
DAY = 1440
CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, DAY, 2 * DAY, 7 * DAY, 14 * DAY)
CENTRED = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class Tick(NamedTuple):
    position: float
    label: str


def axis_height(chart: Chart) -> int:
    return 2 * TIER_HEIGHT if chart.spans and chart.origin else TIER_HEIGHT + 3


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on, or of their tenths, that reaches `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next((power * n for n in (1, 2, 5) if power * n >= least), power * 10)


def ticks(chart: Chart, start: float, end: float, width: float) -> list[Tick]:
    least_step = (end - start) * TICK_SPACING / max(width, 1.0)
    if chart.origin is not None:
        return _clock_ticks(chart.origin, start, end, least_step)
    if chart.spans:
        return []
    step = round_step(least_step)
    numbers = range(math.floor(start / step), math.floor(end / step) + 1)
    return [Tick(n * step, show(n * step, "number")) for n in numbers]


def _clock_ticks(origin: datetime, start: float, end: float, least_step: float) -> list[Tick]:
    first = clock_time(origin, start)
    if DAY < least_step <= DAY * TICK_SPACING / DAY_SPACING:
        least_step = DAY
    step = next((step for step in CLOCK_STEPS if step >= least_step), None)
    if step is None:
        months = math.ceil(least_step / (30 * DAY))
        since = (first.year * 12 + first.month - 1) // months * months
        moments = (datetime(n // 12, n % 12 + 1, 1) for n in count(since, months))
    else:
        # Counted from a Monday, so that weekly ticks fall on Mondays and stay put in a pan.
        monday = datetime.combine(origin.date() - timedelta(origin.weekday()), time())
        since = math.floor(minutes_between(monday, first) / step)
        moments = (monday + timedelta(minutes=n * step) for n in count(since))
    found = []
    while (position := minutes_between(origin, moment := next(moments))) <= end:
        if step is None:
            label = _date(moment, "MMM yy")
        elif moment.time() == time():
            label = _date(moment, "ddd d" if step < 7 * DAY else "d MMM")
        else:
            label = clock(moment.time())
        found.append(Tick(position, label))
    return found


def _date(moment: datetime, form: str) -> str:
    return locale().toString(QDate(moment.year, moment.month, moment.day), form)


def paint_axis(painter: QPainter, frame: Frame, marks: list[Tick], colours: Colours) -> None:
    chart, body = frame.arrays.chart, frame.body
    painter.fillRect(QRectF(0, 0, body.right(), body.top()), QColor(colours.window))
    tick_top = TIER_HEIGHT if chart.spans and chart.origin else 0
    tick_height = body.top() - tick_top
    small = lettering(11)
    painter.setFont(small.font)
    painter.setPen(QColor(colours.muted))
    if chart.origin is not None:
        corner = _date(clock_time(chart.origin, frame.start), "d MMM yyyy")
    elif chart.spans:
        corner = ""  # The spans name themselves.
    else:
        corner = QCoreApplication.translate("Gantt", "Minutes")
    painter.drawText(QRectF(8, tick_top, body.left() - 8, tick_height), LEFT, corner)

    painter.save()
    painter.setClipRect(QRectF(body.left(), 0, body.width(), body.top()))
    lines = [QLineF(0, body.top() - 0.5, body.right(), body.top() - 0.5)]
    for mark in marks:
        x = round(frame.x(mark.position)) + 0.5
        if body.left() - 1 <= x <= body.right() - small.width(mark.label) - 4:
            painter.drawText(QRectF(x + 4, tick_top, 200, tick_height), LEFT, mark.label)
        lines.append(QLineF(x, tick_top + 4, x, body.top()))
    lines += _paint_spans(painter, frame, tick_top or body.top(), colours)
    painter.setPen(QColor(colours.border))
    painter.drawLines(lines)
    painter.restore()
    painter.setPen(QColor(colours.border))
    painter.drawLine(lines[0])


def _paint_spans(painter: QPainter, frame: Frame, height: float, colours: Colours) -> list[QLineF]:
    """Draws the names, leaving out those with no room, and returns the lines between them."""
    bold, body = lettering(11, True), frame.body
    painter.setFont(bold.font)
    painter.setPen(QColor(colours.text))
    lines, free_from = [], -math.inf
    for span in frame.arrays.chart.spans:
        left = max(round(frame.x(span.start)), body.left())
        right = min(round(frame.x(span.end)), body.right())
        if right <= left:
            continue
        width = bold.width(span.label) + 6
        cut_off = span.start < frame.start or span.end > frame.end
        if left >= free_from and not (cut_off and width > right - left):
            free_from = min(max(right, left + width), body.right())
            label = bold.fitted(span.label, free_from - left)
            painter.drawText(QRectF(left, 0, free_from - left, height), CENTRED, label)
        if right >= free_from:
            lines.append(QLineF(right + 0.5, 0, right + 0.5, height))
    return lines
