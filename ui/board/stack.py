"""A board's main part with its plots beneath."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

GANTT_SHARE = 2800
PLOT_SHARES = (1200, 950)
GANTT_NEEDS = 190  # Pixels, as is the next.
PLOT_NEEDS = 80


class ChartStack(QSplitter):
    """On a low screen the last plots fold away, to be dragged open when they are wanted."""

    def __init__(
        self, main: QWidget, plots: Sequence[QWidget], shares: Sequence[int] = PLOT_SHARES
    ) -> None:
        super().__init__(Qt.Orientation.Vertical)
        for part in (main, *plots):
            self.addWidget(part)
        self.setCollapsible(0, False)
        self._main, self._shares = main, shares
        self._plot_needs = max(PLOT_NEEDS, *(plot.minimumSizeHint().height() for plot in plots))
        self._open = -1
        self._open_plots(len(plots))

    def minimumSizeHint(self) -> QSize:
        """With the plots folded, or the window could not be made low enough to fold them."""
        height = self._main.minimumSizeHint().height() + self.count() * self.handleWidth()
        return QSize(super().minimumSizeHint().width(), height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.isVisible():
            self._fit()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fit()

    def _fit(self) -> None:
        self._open_plots(max((self.height() - GANTT_NEEDS) // self._plot_needs, 0))

    def _open_plots(self, most: int) -> None:
        plots = self.count() - 1
        if min(most, plots) != self._open:
            self._open = min(most, plots)
            self.setSizes([GANTT_SHARE, *self._shares[: self._open], *[0] * (plots - self._open)])
