"""What a page is, and the heading and footer that pages share. Lengths are points."""

from collections.abc import Callable
from datetime import datetime

from PySide6.QtCore import QCoreApplication, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from solver.result import Result
from storage.export.summary import STATUSES
from ui.text import say, show
from ui.theme import LIGHT

Page = Callable[[QPainter, QRectF], None]

# A4 on its side. Other paper gets the same pages, scaled to fit.
PAPER = QRectF(0, 0, 842, 595)
CONTENT = PAPER.adjusted(30, 30, -30, -42)
HEADING_HEIGHT = 30
BODY = CONTENT.adjusted(0, HEADING_HEIGHT, 0, 0)

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def font(points: int, bold: bool = False) -> QFont:
    """Sized in the painter's units and unhinted, so that it measures the same on every device."""
    chosen = QFont()
    chosen.setPixelSize(points)
    chosen.setBold(bold)
    chosen.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return chosen


def draw_line_of_text(
    painter: QPainter, rect: QRectF, text: str, align: Qt.AlignmentFlag = LEFT
) -> None:
    metrics = QFontMetricsF(painter.font())
    text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideMiddle, rect.width())
    painter.drawText(rect, align, text)


def headed(result: Result, title: str, body: Page) -> Page:
    """A page under its title. One from a plan that is not valid says so."""

    def page(painter: QPainter, rect: QRectF) -> None:
        left = QRectF(rect.left(), rect.top(), 0.58 * rect.width(), HEADING_HEIGHT - 8)
        right = QRectF(left.right(), left.top(), rect.right() - left.right(), left.height())
        painter.setPen(QColor(LIGHT.text))
        painter.setFont(font(15, bold=True))
        draw_line_of_text(painter, left, title)
        notes = [result.plant.settings.plant_name]
        if not result.evaluation.valid:
            notes.append(say(STATUSES[result.status]))
            painter.setPen(QColor(LIGHT.danger))
        painter.setFont(font(10))
        draw_line_of_text(painter, right, " · ".join(filter(None, notes)), RIGHT)
        body(painter, rect.adjusted(0, HEADING_HEIGHT, 0, 0))

    return page


def paint_page(painter: QPainter, target: QRectF, page: Page, number: int, count: int) -> None:
    """The page and its footer, as large as fits in `target`."""
    scale = min(target.width() / PAPER.width(), target.height() / PAPER.height())
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(target.topLeft())
    painter.scale(scale, scale)
    footer = QRectF(CONTENT.left(), CONTENT.bottom() + 6, CONTENT.width(), 12)
    painter.setPen(QColor(LIGHT.muted))
    painter.setFont(font(8))
    printed = QCoreApplication.translate("Printing", "Printed {moment}")
    painter.drawText(footer, LEFT, printed.format(moment=show(datetime.now())))
    place = QCoreApplication.translate("Printing", "Page {number} of {count}")
    painter.drawText(footer, RIGHT, place.format(number=number, count=count))
    painter.setPen(QColor(LIGHT.text))
    page(painter, CONTENT)
    painter.restore()
