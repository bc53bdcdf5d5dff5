"""A report table on as many pages as it needs, with its headings on each."""

from dataclasses import dataclass
from functools import cached_property, partial

from PySide6.QtCore import QCoreApplication, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from solver.report import Table
from solver.result import Result
from ui.printing.pages import BODY, LEFT, RIGHT, Page, draw_line_of_text, font, headed
from ui.text import say, show
from ui.theme import LIGHT

HEADINGS_HEIGHT = 28
ROW_HEIGHT = 18
ROWS_A_PAGE = int((BODY.height() - HEADINGS_HEIGHT) // ROW_HEIGHT)
PADDING = 5
FONT_SIZES = (10, 9, 8, 7)


def table_title(table: Table) -> str:
    if not table.run_sheet:
        return say(table.title)
    return QCoreApplication.translate("Printing", "Run sheet: {name}").format(name=say(table.title))


def table_pages(result: Result, table: Table) -> list[Page]:
    printed = _PrintedTable(table)
    starts = range(0, max(len(table.rows), 1), ROWS_A_PAGE)
    title = table_title(table)
    pages = []
    for number, start in enumerate(starts, 1):
        part = f" ({number}/{len(starts)})" if len(starts) > 1 else ""
        pages.append(headed(result, title + part, partial(printed.paint, start)))
    return pages


@dataclass
class _Column:
    heading: str
    align: Qt.AlignmentFlag
    texts: list[str]

    def width(self, size: int) -> float:
        body, bold = QFontMetricsF(font(size)), QFontMetricsF(font(size - 1, bold=True))
        longest = sorted(set(self.texts), key=len)[-20:]
        widths = [*map(body.horizontalAdvance, longest)]
        widths += map(bold.horizontalAdvance, self.heading.split())
        # A heading may take two lines.
        return max(*widths, 0.62 * bold.horizontalAdvance(self.heading), 0) + 2 * PADDING + 2


class _PrintedTable:
    """Put into words at once, which any thread can do, and measured when first painted."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.columns = self._columns()

    def _columns(self) -> list[_Column]:
        columns = []
        for index, heading in enumerate(self.table.headings):
            label, unit = say(heading.label), heading.unit
            if unit == "minutes" and "(min" in str(heading.label):
                unit = "number"  # The heading says it once for all.
            texts = [show(row[index], unit) for row in self.table.rows]
            if any(texts):
                columns.append(_Column(label, LEFT if unit in ("text", "clock") else RIGHT, texts))
        if self.table.run_sheet:
            done = QCoreApplication.translate("Printing", "Done")
            columns.append(_Column(done, LEFT, [""] * len(self.table.rows)))
        return columns

    @cached_property
    def fit(self) -> tuple[int, list[float]]:
        """The largest type in which the columns fit, and their widths."""
        for size in FONT_SIZES:
            widths = [column.width(size) for column in self.columns]
            if sum(widths) <= BODY.width():
                spare = min((BODY.width() - sum(widths)) / len(widths), 40)
                return size, [width + spare for width in widths]
        # Names give way, the longest first, so that no number or time is cut.
        while sum(widths) > BODY.width():
            widths[widths.index(max(widths))] -= 2
        return size, widths

    def paint(self, start: int, painter: QPainter, rect: QRectF) -> None:
        if not self.table.rows:
            painter.setPen(QColor(LIGHT.muted))
            painter.setFont(font(11))
            nothing = QCoreApplication.translate("Printing", "Nothing is planned here.")
            painter.drawText(QRectF(rect.x(), rect.y(), rect.width(), 24), LEFT, nothing)
            return
        size, widths = self.fit
        rows = range(start, min(start + ROWS_A_PAGE, len(self.table.rows)))
        top = rect.top() + HEADINGS_HEIGHT
        strip = QRectF(rect.left(), rect.top(), sum(widths), HEADINGS_HEIGHT)
        painter.fillRect(strip, QColor(LIGHT.grid))
        self._paint_rules(painter, strip, rows)
        painter.setPen(QColor(LIGHT.text))
        left = rect.left()
        for column, width in zip(self.columns, widths, strict=True):
            box = QRectF(left + PADDING, rect.top(), width - 2 * PADDING, HEADINGS_HEIGHT)
            painter.setFont(font(size - 1, bold=True))
            painter.drawText(box, column.align | Qt.TextFlag.TextWordWrap, column.heading)
            painter.setFont(font(size))
            for line, row in enumerate(rows):
                cell = QRectF(box.left(), top + line * ROW_HEIGHT, box.width(), ROW_HEIGHT)
                draw_line_of_text(painter, cell, column.texts[row], column.align)
            left += width

    def _paint_rules(self, painter: QPainter, strip: QRectF, rows: range) -> None:
        """A line under each row, and on a run sheet a box to tick at its end."""
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(QColor(LIGHT.muted), 0.6))
        for line in range(len(rows)):
            bottom = strip.bottom() + (line + 1) * ROW_HEIGHT
            painter.fillRect(QRectF(strip.x(), bottom, strip.width(), 0.5), QColor(LIGHT.border))
            if self.table.run_sheet:
                left = strip.right() - self.fit[1][-1] + 2 * PADDING
                painter.drawRect(QRectF(left, bottom - ROW_HEIGHT + 4.5, 9, 9))
