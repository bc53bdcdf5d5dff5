"""The list of a plan's problems. Choosing one goes to it on the board."""

from PySide6.QtCore import QModelIndex, QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QListView, QVBoxLayout

from solver.result import Result
from ui.text import show
from ui.widgets.findings import FindingsModel
from ui.widgets.style import dress, label

MOST_WRAPPED = 50  # Wrapping measures every line, so a longer list has one line for each.


class ProblemsPanel(QFrame):
    chosen = Signal(object)  # A Finding.

    def __init__(self) -> None:
        super().__init__()
        dress(self, "panel")
        self.model = FindingsModel()
        self.title = label(look="strong")
        self._empty = label(look="muted")
        self._empty.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.list = QListView()
        self.list.setResizeMode(QListView.ResizeMode.Adjust)
        self.list.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.list.setLayoutMode(QListView.LayoutMode.Batched)
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setAccessibleName(self.tr("Problems"))
        self.list.setMinimumHeight(20)
        self.list.setIconSize(QSize(16, 16))
        self.list.setSpacing(1)
        self.list.setModel(self.model)
        self.list.clicked.connect(self._choose)
        self.list.activated.connect(self._choose)
        column = QVBoxLayout(self)
        column.setContentsMargins(12, 6, 4, 2)
        column.setSpacing(3)
        column.addWidget(self.title)
        column.addWidget(self._empty, 1)
        column.addWidget(self.list, 1)

    def set_result(self, result: Result | None) -> None:
        findings = result.findings if result else ()
        scrolled = self.list.verticalScrollBar().value()
        self.list.setUniformItemSizes(len(findings) > MOST_WRAPPED)
        self.list.setWordWrap(len(findings) <= MOST_WRAPPED)
        self.model.set_findings(findings)
        self.list.verticalScrollBar().setValue(scrolled)
        counted = self.tr("Problems and notes ({count})").format(count=show(len(findings)))
        self.title.setText(counted if findings else self.tr("Problems"))
        self._empty.setText(
            self.tr("None. This plan keeps every rule.")
            if result
            else self.tr("Whatever a plan breaks or leaves short is listed here.")
        )
        self._empty.setVisible(not findings)
        self.list.setVisible(bool(findings))

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(self.model.findings[index.row()])
