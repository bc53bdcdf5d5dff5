"""The key figures, and the verdict on the plan."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication, QEvent, QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from solver.report import Figure
from solver.result import Result
from ui.text import say, show, tooltip
from ui.widgets.icons import icon
from ui.widgets.style import label

GAP_BETWEEN = 26


class Verdict(NamedTuple):
    text: str
    hint: str
    sign: str
    tone: str


def verdict(result: Result) -> Verdict:
    def tr(text: str) -> str:
        return QCoreApplication.translate("Verdict", text)

    where = tr("The list of problems says where.")
    if result.status == "invalid":
        count = result.evaluation.broken_rules
        text = tr("1 rule is broken") if count == 1 else tr("{count} rules are broken")
        return Verdict(text.format(count=show(count)), where, "broken", "danger")
    if result.status == "short":
        return Verdict(tr("Some demand is not met"), where, "short", "warning")
    if result.status == "optimal":
        hint = tr("Proven: no plan that keeps your pins is better.")
        return Verdict(tr("The best possible"), hint, "good", "good")
    if result.bound is None or result.objective >= 2 * result.bound:
        return Verdict(tr("Keeps every rule"), tr("Optimising may improve it."), "good", "good")
    # Measured from the bound and rounded up, so that "at most" is true.
    above = math.ceil((result.objective / result.bound - 1) * 1000) / 1000
    text = tr("At most {share} above the best possible").format(share=show(above, "percent"))
    hint = tr("Proven: no plan that keeps your pins is below {bound}.")
    return Verdict(text, hint.format(bound=show(result.bound)), "good", "good")


class Tile(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.name = label(look="muted")
        self.value = label(look="figure")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.name)
        column.addWidget(self.value)

    def set_figure(self, figure: Figure) -> None:
        self.name.setText(say(figure.label))
        self.value.setText(show(figure.value, figure.unit) or "–")
        self.setToolTip(tooltip(say(figure.hint)) if figure.hint else "")


class KeyFigures(QWidget):
    """As many as fit, from the left; none is ever cut short."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.tiles = [Tile(self)]
        self._count = 0
        self._arrange()

    def set_figures(self, figures: Sequence[Figure]) -> None:
        headline = [figure for figure in figures if figure.headline]
        self.tiles += [Tile(self) for _ in range(len(headline) - len(self.tiles))]
        for tile, figure in zip(self.tiles, headline, strict=False):
            tile.set_figure(figure)
        self._count = len(headline)
        self._arrange()

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.tiles[0].sizeHint().height() + 6)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        left = 0
        for position, tile in enumerate(self.tiles):
            width = max(tile.name.sizeHint().width(), tile.value.sizeHint().width())
            height = tile.sizeHint().height()
            tile.setGeometry(left, (self.height() - height) // 2, width, height)
            tile.setVisible(position < self._count and left + width <= self.width())
            left += width + GAP_BETWEEN


class VerdictLabel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.text = label(look="strong")
        self._sign = QLabel()
        self._shown: Verdict | None = None
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._sign)
        row.addWidget(self.text)

    def set_result(self, result: Result | None, evaluating: bool = False) -> None:
        self._shown = verdict(result) if result else None
        if evaluating:
            self._shown = Verdict(self.tr("Working out the figures…"), "", "warning", "muted")
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self._refresh()

    def _refresh(self) -> None:
        self.text.setText(self._shown.text if self._shown else "")
        self.setToolTip(tooltip(self._shown.hint) if self._shown else "")
        if self._shown:
            self._sign.setPixmap(icon(self._shown.sign, self._shown.tone).pixmap(18))
        else:
            self._sign.clear()
