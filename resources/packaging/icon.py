"""Draws the application's icon: three rows of a Gantt chart."""

import struct

from PySide6.QtCore import QBuffer, QIODevice, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from resources.icons import APP_ICON, WINDOWS_ICON

SIZES = (16, 24, 32, 48, 64, 256)
# Left, top, width and colour on a grid of 16, so that the smallest size stays sharp.
BARS = (
    (2, 3, 5, "#56B4E9"),
    (8, 3, 4, "#FFFFFF"),
    (4, 7, 8, "#F0B429"),
    (2, 11, 3, "#FFFFFF"),
    (6, 11, 8, "#3CCB9B"),
)


def png(size: int) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(size / 16, size / 16)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor("#1F3A5F"))
        painter.drawRoundedRect(QRectF(0, 0, 16, 16), 3, 3)
        for left, top, width, colour in BARS:
            painter.setBrush(QColor(colour))
            painter.drawRoundedRect(QRectF(left, top - 0.5 * (size > 16), width, 3), 0.6, 0.6)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def ico() -> bytes:
    """Qt writes one size to an .ico file, and Windows wants several."""
    images = [png(size) for size in SIZES]
    directory = struct.pack("<HHH", 0, 1, len(images))
    offset = len(directory) + 16 * len(images)
    for size, image in zip(SIZES, images, strict=True):
        side = size % 256
        directory += struct.pack("<BBBBHHII", side, side, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    return directory + b"".join(images)


if __name__ == "__main__":
    APP_ICON.write_bytes(png(256))
    WINDOWS_ICON.write_bytes(ico())
