"""Fields for inspectors and forms. They ignore the wheel, which is for scrolling the panel."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox

from ui.text import locale, number

MOST_UNITS = 1e12


class QuantityField(QDoubleSpinBox):
    """Reports a value on Enter or on leaving, not at each key."""

    entered = Signal(float)
    left = Signal()  # By Enter or Esc.

    def __init__(self) -> None:
        super().__init__(maximum=MOST_UNITS)
        self.setKeyboardTracking(False)
        self.setLocale(locale())
        self.setGroupSeparatorShown(True)
        self.setMinimumWidth(90)
        self._shown = 0.0
        self.valueChanged.connect(self._report)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_value(self, value: float, whole: bool) -> None:
        """Without a signal. What is being typed stays, unless the value itself has changed."""
        decimals = 0 if whole and float(value).is_integer() else 2
        if (decimals, round(value, decimals)) != (self.decimals(), self.value()):
            with QSignalBlocker(self):
                self.setDecimals(decimals)
                self.setValue(value)
        self._shown = self.value()

    def _report(self, value: float) -> None:
        # Enter alone must not round a quantity to the decimals that are shown.
        if value != self._shown:
            self._shown = value
            self.entered.emit(value)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.lineEdit().setText(self.textFromValue(self.value()))
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.left.emit()

    def textFromValue(self, value: float) -> str:
        return number(value)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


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
