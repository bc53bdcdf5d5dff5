"""One page at a time, as it will be printed."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from ui.printing.output import page_image
from ui.printing.pages import PAPER, Page


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.pages: list[Page] = []
        self.index = 0
        self._paper = _Paper(self)
        self.back = QPushButton(self.tr("Pre&vious"), autoDefault=False)
        self.forward = QPushButton(self.tr("Ne&xt"), autoDefault=False)
        self.place = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.back.clicked.connect(lambda: self.turn_to(self.index - 1))
        self.forward.clicked.connect(lambda: self.turn_to(self.index + 1))
        turning = QHBoxLayout()
        turning.addWidget(self.back)
        turning.addWidget(self.place, 1)
        turning.addWidget(self.forward)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._paper, 1)
        layout.addLayout(turning)

    def turn_to(self, index: int) -> None:
        count = len(self.pages)
        self.index = max(min(index, count - 1), 0)
        self.back.setEnabled(self.index > 0)
        self.forward.setEnabled(self.index < count - 1)
        place = self.tr("Page {number} of {count}").format(number=self.index + 1, count=count)
        self.place.setText(place if count else self.tr("Tick what you want to print."))
        self._paper.redraw()


class _Paper(QWidget):
    def __init__(self, preview: Preview) -> None:
        super().__init__()
        self._preview = preview
        self._image = QImage()
        self.setMinimumSize(340, 240)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAccessibleName(self.tr("Preview of the page"))

    def redraw(self) -> None:
        self._image = QImage()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        room = QRectF(self.rect()).adjusted(8, 8, -8, -8)
        sheet = QRectF(PAPER)
        sheet.setSize(PAPER.size().scaled(room.size(), Qt.AspectRatioMode.KeepAspectRatio))
        sheet.moveCenter(room.center())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().mid())
            if pages := self._preview.pages:
                # Drawn larger and scaled down, or thin lines would drop out.
                width = round(2 * sheet.width() * self.devicePixelRatioF())
                if self._image.width() != width:
                    self._image = page_image(pages, self._preview.index, width)
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(sheet, self._image)
