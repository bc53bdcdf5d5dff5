"""Parts that the boards' inspectors share."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QSizePolicy, QWidget

from ui.window.style import label

Fact = tuple[str, str]  # A name and its value.


class FactList(QWidget):
    """Names and values in two columns, under an optional heading."""

    def __init__(self, heading: str = "") -> None:
        super().__init__()
        self.names, self.values = label(look="muted"), label()
        self.values.setAlignment(Qt.AlignmentFlag.AlignRight)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        if heading:
            grid.addWidget(label(heading, "strong"), 0, 0, 1, 2)
        # Both span the width, so that a long name may stand beside a short value.
        for column in (self.names, self.values):
            column.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            grid.addWidget(column, 1, 0, 1, 2)

    def show_facts(self, facts: Sequence[Fact]) -> None:
        self.names.setText("\n".join(" ".join(name.split()) for name, _ in facts))
        self.values.setText("\n".join(" ".join(value.split()) for _, value in facts))
        self.setVisible(bool(facts))


class NameChoice(QComboBox):
    def __init__(self, names: Sequence[str] = (), current: str | None = None) -> None:
        super().__init__()
        self._names: Sequence[str] = ()
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.setMaxVisibleItems(20)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.show_names(names, current)

    def show_names(self, names: Sequence[str], current: str | None) -> None:
        """Without a signal."""
        with QSignalBlocker(self):
            if names != self._names:
                self._names = names
                self.clear()
                self.addItems(names)
            self.setCurrentIndex(names.index(current) if current in names else 0)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
