"""The panel beside the chart: a title, a hint or the selection's fields, and its problems."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from ui.board.facts import problem_lines
from ui.text import number
from ui.theme import colours
from ui.widgets.style import label

LEAST_WIDTH = 236


class Inspector(QScrollArea):
    """A kind gives `lay_out` its own fields, which go above the pin, and its other parts."""

    def __init__(self, pin: QAction) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumWidth(LEAST_WIDTH)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.title, self.hint = label(look="heading", wrap=True), label(look="muted", wrap=True)
        self.title.setMinimumWidth(60)
        self.pinned, self.problems = QCheckBox(self.tr("Pinned")), label(wrap=True)
        self.pinned.clicked.connect(pin.trigger)
        self.heading, self.fields = QHBoxLayout(), QFormLayout(verticalSpacing=4)
        self.heading.addWidget(self.title, 1)

    def lay_out(self, fields: Sequence[tuple[str, QWidget]], parts: Sequence[QWidget]) -> None:
        for name, field in (*fields, ("", self.pinned)):
            self.fields.addRow(name, field)
        panel = QWidget()
        column = QVBoxLayout(panel)
        column.setContentsMargins(10, 8, 10, 8)
        column.setSpacing(8)
        column.addLayout(self.heading)
        column.addWidget(self.hint)
        column.addLayout(self.fields)
        for part in (self.problems, *parts):
            column.addWidget(part)
        column.addStretch()
        self.setWidget(panel)
        self._recolour()

    def show_selection(
        self, count: int, name: str | None, pinned: bool, problems: Sequence[str]
    ) -> None:
        """Without a name, the title is the count."""
        counted = self.tr("{count} selected") if count else self.tr("Nothing selected")
        self.title.setText(name or counted.format(count=number(count)))
        self.hint.setVisible(not count)
        self.fields.setRowVisible(self.pinned, count > 0)
        self.pinned.setChecked(pinned)
        self.problems.setText("\n".join(problem_lines(problems)))
        self.problems.setVisible(bool(problems))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.widget() is not None:
            self._recolour()

    def _recolour(self) -> None:
        self.problems.setStyleSheet(f"color: {colours().danger}")
