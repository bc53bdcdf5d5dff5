"""The machine's time as one bar: running, setup and idle."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from solver.pull.evaluation import PullEvaluation
from ui.gantt.axis import LEFT
from ui.gantt.lettering import lettering
from ui.gantt.styles import bar_paint, device_detail
from ui.text import show, tooltip
from ui.theme import colours

MARGIN = 10


class TimeSplit(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.shares: list[tuple[str, float]] = []
        self.setFixedHeight(48)
        self.setAccessibleName(self.tr("The machine's time"))
        self.setToolTip(
            tooltip(self.tr("Idle counts empty pitches and the unfilled ends of the others."))
        )

    def show_policy(self, evaluation: PullEvaluation) -> None:
        self.shares = [
            (self.tr("Running {share}"), evaluation.running),
            (self.tr("Setup {share}"), evaluation.setup),
            (self.tr("Idle {share}"), evaluation.idle),
        ]
        self.setAccessibleDescription(", ".join(self.captions()))
        self.update()

    def captions(self) -> list[str]:
        return [text.format(share=show(share, "percent")) for text, share in self.shares]

    def paintEvent(self, event: QPaintEvent) -> None:
        scheme, small = colours(), lettering(12)
        total = sum(share for _, share in self.shares) or 1.0
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(scheme.background))
            painter.setFont(small.font)
            setup = bar_paint("setup", scheme.muted, False, scheme, device_detail(painter)).brush
            brushes = (QBrush(QColor(scheme.accent)), setup, QBrush(Qt.BrushStyle.NoBrush))
            left = key = float(MARGIN)
            for (_, share), caption, brush in zip(
                self.shares, self.captions(), brushes, strict=False
            ):
                width = (self.width() - 2 * MARGIN) * share / total
                painter.setPen(QColor(scheme.muted))
                painter.setBrush(brush)
                painter.drawRect(QRectF(round(left), 28, round(left + width) - round(left), 14))
                painter.drawRect(QRectF(round(key), 9, 10, 10))
                painter.setPen(QColor(scheme.text))
                painter.drawText(QRectF(key + 15, 4, self.width(), 20), LEFT, caption)
                left, key = left + width, key + small.width(caption) + 32
