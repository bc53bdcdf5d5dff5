"""How a board is laid out: the Gantt with its plots beneath, and an inspector beside them."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

GANTT_SHARE = 2800
PLOT_SHARES = (1200, 950)
GANTT_NEEDS = 190  # Pixels, as are the next two.
PLOT_NEEDS = 80
INSPECTOR_WIDTH = 250


class ChartStack(QSplitter):
    """On a low screen the last plots fold away, to be dragged open when they are wanted."""

    def __init__(self, gantt: QWidget, plots: Sequence[QWidget]) -> None:
        super().__init__(Qt.Orientation.Vertical)
        for part in (gantt, *plots):
            self.addWidget(part)
        self.setCollapsible(0, False)
        self._open = -1
        self._open_plots(len(plots))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.isVisible():
            self._open_plots(max((self.height() - GANTT_NEEDS) // PLOT_NEEDS, 0))

    def _open_plots(self, most: int) -> None:
        plots = self.count() - 1
        if min(most, plots) != self._open:
            self._open = min(most, plots)
            self.setSizes([GANTT_SHARE, *PLOT_SHARES[: self._open], *[0] * (plots - self._open)])


def lay_out_board(
    board: QWidget, banners: Sequence[QWidget], charts: ChartStack, inspector: QWidget
) -> None:
    sides = QSplitter(childrenCollapsible=False)
    sides.addWidget(charts)
    sides.addWidget(inspector)
    sides.setStretchFactor(0, 1)
    sides.setSizes([10_000, INSPECTOR_WIDTH])
    column = QVBoxLayout(board)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    for banner in banners:
        column.addWidget(banner)
    column.addWidget(sides, 1)
