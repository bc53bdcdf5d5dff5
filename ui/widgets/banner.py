"""A line above the board for what the planner must not miss but need not answer at once."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QToolButton

from ui.dialogs.notice import Choice
from ui.widgets.icons import icon
from ui.widgets.style import dress, label


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        dress(self, "banner")
        self.text = label(wrap=True)
        self.buttons: list[QPushButton] = []
        self._sign = QLabel()
        self._close = QToolButton(autoRaise=True)
        self._close.setToolTip(self.tr("Dismiss"))
        self._close.setIcon(icon("close"))
        self._close.setAccessibleName(self.tr("Dismiss"))
        self._close.clicked.connect(self.hide)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(12, 4, 6, 4)
        self._row.addWidget(self._sign)
        self._row.addWidget(self.text, 1)
        self._row.addWidget(self._close)
        self.hide()

    def tell(self, text: str, choices: Sequence[Choice] = (), closable: bool = True) -> None:
        """A choice answers the banner, which then goes."""
        while self.buttons:
            button = self.buttons.pop()
            button.hide()
            button.deleteLater()
        for choice in choices:
            button = QPushButton(choice.label)
            button.clicked.connect(partial(self._choose, choice))
            self._row.insertWidget(self._row.count() - 1, button)
            self.buttons.append(button)
        self._sign.setPixmap(icon("short", "warning").pixmap(18))
        self.text.setText(text)
        self._close.setVisible(closable)
        self.show()

    def _choose(self, choice: Choice, _checked: bool = False) -> None:
        self.setVisible(self._close.isHidden())
        choice.act()
