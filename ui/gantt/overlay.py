"""What is painted over a chart on screen only: routes, the drop marker and a drag's feedback."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF

from solver.chart import Bar
from ui.gantt.layout import Frame
from ui.gantt.lettering import lettering
from ui.gantt.requests import Feedback
from ui.theme import Colours

FEEDBACK_WIDTH = 420
PADDING = 7
WRAPPED = Qt.TextFlag.TextWordWrap


def paint_route(
    painter: QPainter, frame: Frame, route: Sequence[tuple[Bar, Bar]], colours: Colours
) -> None:
    curves, heads = QPainterPath(), []
    for before, after in route:
        start = QPointF(frame.x(before.end), frame.row_rect(before.row).center().y())
        end = QPointF(frame.x(after.start), frame.row_rect(after.row).center().y())
        bend = QPointF(0 if before.row == after.row else 22, 0)
        curves.moveTo(start)
        curves.cubicTo(start + bend, end - bend, end)
        heads.append(QPolygonF([end + QPointF(2, 0), end - QPointF(6, 4), end - QPointF(6, -4)]))
    painter.save()
    painter.setClipRect(frame.body)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.strokePath(curves, QPen(QColor(colours.background), 3.5))
    painter.strokePath(curves, QPen(QColor(colours.text), 1.5))
    painter.setPen(QColor(colours.background))
    painter.setBrush(QColor(colours.text))
    for head in heads:
        painter.drawPolygon(head)
    painter.restore()


def paint_marker(
    painter: QPainter, frame: Frame, row: int, feedback: Feedback, colours: Colours
) -> None:
    if feedback.marker is None or not frame.start <= feedback.marker <= frame.end:
        return
    x, rect = round(frame.x(feedback.marker)), frame.row_rect(row)
    top, bottom = rect.top() - 2, rect.bottom() + 2
    right = [(6, top), (1.5, top + 6), (1.5, bottom - 6), (6, bottom)]
    outline = [QPointF(x + dx, y) for dx, y in right] + [
        QPointF(x - dx, y) for dx, y in right[::-1]
    ]
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QColor(colours.background))
    painter.setBrush(_colour(feedback, colours))
    painter.drawPolygon(QPolygonF(outline))
    painter.restore()


def paint_feedback(
    painter: QPainter, frame: Frame, point: QPointF, row: int, feedback: Feedback, colours: Colours
) -> None:
    """A card beside the pointer that keeps clear of the row and inside the view."""
    if not feedback.text:
        return
    title, _, rest = feedback.text.partition("\n")
    room = QRectF(0, 0, min(FEEDBACK_WIDTH, frame.body.right() - 4 * PADDING), 1000)
    parts = [(title, lettering(12, True).font), (rest, lettering(12).font)][: 1 + bool(rest)]
    sizes = [QFontMetricsF(font).boundingRect(room, WRAPPED, text).size() for text, font in parts]
    width = max(size.width() for size in sizes) + 1
    height = sum(size.height() for size in sizes) + 2 * PADDING
    card = QRectF(point.x() + 14, frame.row_rect(row).bottom() + 6, width + 2 * PADDING, height)
    if card.bottom() > frame.body.bottom():
        card.moveBottom(frame.row_rect(row).top() - 6)
    if card.right() > frame.body.right():
        card.moveRight(min(point.x() - 14, frame.body.right() - 2))
    card.moveTo(max(card.left(), 2), max(card.top(), 2))
    painter.save()
    painter.setClipping(False)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(_colour(feedback, colours), 1.5))
    painter.setBrush(QColor(colours.background))
    painter.drawRoundedRect(card, 4, 4)
    painter.setPen(QColor(colours.text))
    top = card.top() + PADDING
    for (text, font), size in zip(parts, sizes, strict=True):
        painter.setFont(font)
        painter.drawText(QRectF(card.left() + PADDING, top, width, size.height()), WRAPPED, text)
        top += size.height()
    painter.restore()


def _colour(feedback: Feedback, colours: Colours) -> QColor:
    names = {"fine": colours.accent, "breaks": colours.danger, "refused": colours.muted}
    return QColor(names[feedback.verdict])
