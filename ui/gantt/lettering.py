"""Fonts that remember the widths of their texts, as a chart measures thousands in each frame."""

from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF

FEWEST_LETTERS = 4  # Of a shortened text, the ellipsis included.


class Lettering:
    def __init__(self, pixels: int, bold: bool) -> None:
        # Sized in pixels, so that it scales with the chart on any device.
        self.font = QFont()
        self.font.setPixelSize(pixels)
        self.font.setBold(bold)
        self._metrics = QFontMetricsF(self.font)
        self.width = lru_cache(20_000)(self._measure)
        self._shortened = lru_cache(20_000)(self._shorten)

    def fitted(self, text: str, room: float) -> str:
        """The text, shortened to fit, or nothing if too little of it would be left."""
        return text if self.width(text) <= room else self._shortened(text, room // 4 * 4)

    def _measure(self, text: str) -> float:
        return self._metrics.horizontalAdvance(text)

    def _shorten(self, text: str, room: float) -> str:
        # Product names mostly differ at their ends: a size, a flavour, a number.
        short = self._metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, room)
        number = text.rpartition(" ")[2]
        if number.isdigit() and not short.endswith(" " + number):
            # Part of a number would read as another number.
            return number if self.width(number) <= room else ""
        return short if len(short) >= FEWEST_LETTERS else ""


@lru_cache
def lettering(pixels: int = 12, bold: bool = False) -> Lettering:
    return Lettering(pixels, bold)
