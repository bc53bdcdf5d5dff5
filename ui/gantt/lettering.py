"""Fonts that remember the widths of their texts, as a chart measures thousands in each frame."""

import re
from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF

FEWEST_LETTERS = 4  # Of a shortened text, the ellipsis included.
# Not between a number and its unit, nor ahead of a last number, which would read as a quantity.
WORD_BREAK = re.compile(r"(?<!\d) (?!\d+$)|(?<=\d) (?=\S{3})")


class Lettering:
    def __init__(self, pixels: int, bold: bool) -> None:
        # Sized in pixels, so that it scales with the chart on any device.
        self.font = QFont()
        self.font.setPixelSize(pixels)
        self.font.setBold(bold)
        self._metrics = QFontMetricsF(self.font)
        self.width = lru_cache(20_000)(self._measure)
        self._shortened = lru_cache(20_000)(self._shorten)
        self._wrapped = lru_cache(20_000)(self._wrap)

    def fitted(self, text: str, room: float) -> str:
        """The text, shortened to fit, or nothing if too little of it would be left."""
        return text if self.width(text) <= room else self._shortened(text, room // 2 * 2)

    def wrapped(self, text: str, room: float, most: int) -> tuple[str, ...]:
        """The text on at most so many lines; the last is shortened if need be."""
        return (text,) if self.width(text) <= room else self._wrapped(text, room // 2 * 2, most)

    def _measure(self, text: str) -> float:
        return self._metrics.horizontalAdvance(text)

    def _shorten(self, text: str, room: float) -> str:
        # Codes and numbered names differ at their ends, and part of a number would mislead.
        words, _, last = text.rpartition(" ")
        mode = Qt.TextElideMode.ElideMiddle if text[-1:].isdigit() else Qt.TextElideMode.ElideRight
        short = self._metrics.elidedText(text, mode, room)
        if words and last.isdigit() and not short.endswith(" " + last):
            return "…" + last if self.width("…" + last) <= room else ""
        return short if len(short) >= FEWEST_LETTERS else ""

    def _wrap(self, text: str, room: float, most: int) -> tuple[str, ...]:
        words = WORD_BREAK.split(text)
        if most == 1 or len(words) < 2:
            return tuple(filter(None, [self.fitted(text, room)]))
        taken = 1
        while taken < len(words) - 1 and self.width(" ".join(words[: taken + 1])) <= room:
            taken += 1
        if first := self.fitted(" ".join(words[:taken]), room):
            return first, *self.wrapped(" ".join(words[taken:]), room, most - 1)
        return self.wrapped(text, room, 1)


@lru_cache
def lettering(pixels: int = 12, bold: bool = False) -> Lettering:
    return Lettering(pixels, bold)
