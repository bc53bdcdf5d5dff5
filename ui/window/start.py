"""The first screen: a workbook to import, the examples and recent projects."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QIcon, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from resources.examples import EXAMPLES
from resources.icons import APP_ICON
from solver.messages import Message
from storage.files import own_projects
from ui.text import say, show, tooltip
from ui.widgets.icons import icon
from ui.widgets.style import dress, label
from ui.window.kinds import KIND_TITLES

WIDTH = 1000
RECENT_SHOWN = 5


class Card(QPushButton):
    """A button with a title, a tag and a line beneath."""

    def __init__(self, title: str, tag: str, line: str, act: Callable[[], Any]) -> None:
        super().__init__()
        self.setObjectName("card")
        self.setAutoDefault(True)  # Enter presses it.
        self.setAccessibleName(title)
        self.setAccessibleDescription(line)
        self.setToolTip(tooltip(line))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.clicked.connect(lambda: act())
        self._line, self._words = label(line, "muted"), line
        top = QHBoxLayout()
        top.addWidget(label(title, "strong"), 1)
        top.addWidget(label(tag, "muted"))
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(12, 8, 12, 8)
        self._column.setSpacing(2)
        self._column.addLayout(top)
        self._column.addWidget(self._line)

    def sizeHint(self) -> QSize:
        return self._column.sizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        elide = self.fontMetrics().elidedText
        self._line.setText(elide(self._words, Qt.TextElideMode.ElideRight, self.width() - 26))


class StartScreen(QScrollArea):
    example_chosen = Signal(object)
    project_chosen = Signal(object)

    def __init__(self, import_workbook: QAction, open_project: QAction, template: QAction) -> None:
        super().__init__()
        dress(self)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.example_cards = [
            Card(
                say(Message(example.title)),
                say(KIND_TITLES[example.kind]),
                say(Message(example.description)),
                partial(self.example_chosen.emit, example),
            )
            for example in EXAMPLES
        ]
        self.recent_cards: list[Card] = []
        self._no_recent = label(
            self.tr("Projects that you open appear here. Every change is saved as you make it."),
            "muted",
            wrap=True,
        )
        self._recent = self._list(self.tr("Recent projects"), [self._no_recent])
        lists = QHBoxLayout()
        lists.setSpacing(28)
        lists.addLayout(self._list(self.tr("Try an example"), self.example_cards), 5)
        lists.addLayout(self._recent, 4)

        content = QWidget()
        content.setMaximumWidth(WIDTH)
        column = QVBoxLayout(content)
        column.setSpacing(22)
        column.addStretch(2)
        column.addLayout(self._masthead())
        column.addLayout(self._buttons(import_workbook, open_project, template))
        column.addLayout(lists)
        column.addStretch(3)
        page = QWidget()
        centred = QHBoxLayout(page)
        centred.addStretch()
        centred.addWidget(content, 100)
        centred.addStretch()
        self.setWidget(page)

    def set_recent(self, projects: Sequence[Path]) -> None:
        while self.recent_cards:
            card = self.recent_cards.pop()
            card.hide()
            card.deleteLater()
        for path in projects[:RECENT_SHOWN]:
            card = Card(
                path.stem, "", self._describe(path), partial(self.project_chosen.emit, path)
            )
            self._recent.insertWidget(self._recent.count() - 1, card)
            self.recent_cards.append(card)
        self._no_recent.setVisible(not projects)

    def _describe(self, project: Path) -> str:
        """Other folders are not looked at: a drive that is out of reach would stall the screen."""
        if project.parent == own_projects():
            with suppress(OSError):
                saved = datetime.fromtimestamp(project.stat().st_mtime)
                return self.tr("Saved {when}").format(when=show(saved))
        return str(project.parent)

    def _masthead(self) -> QHBoxLayout:
        picture = QLabel()
        picture.setPixmap(QIcon(str(APP_ICON)).pixmap(64))
        words = QVBoxLayout()
        words.setSpacing(0)
        words.addWidget(label("Lotwright", "title"))
        words.addWidget(label(self.tr("From your plant's workbook to a plan for the floor.")))
        row = QHBoxLayout()
        row.setSpacing(16)
        row.addWidget(picture)
        row.addLayout(words, 1)
        return row

    def _buttons(self, workbook: QAction, project: QAction, template: QAction) -> QHBoxLayout:
        row = QHBoxLayout()
        row.setSpacing(10)
        for action, text, picture in (
            (workbook, self.tr("Import a workbook…"), icon("import", "on accent")),
            (project, self.tr("Open a project…"), icon("open")),
            (template, self.tr("Blank template…"), icon("sheet")),
        ):
            button = QPushButton(picture, f" {text}", autoDefault=True)
            button.setObjectName("primary" if action is workbook else "secondary")
            button.setToolTip(action.statusTip())
            button.clicked.connect(action.trigger)
            row.addWidget(button)
            self.setFocusProxy(self.focusProxy() or button)
        row.addSpacing(6)
        row.addWidget(label(self.tr("or drop a file on this window"), "muted"), 1)
        return row

    def _list(self, title: str, widgets: Sequence[QWidget]) -> QVBoxLayout:
        column = QVBoxLayout()
        column.setSpacing(8)
        for widget in (label(title, "heading"), *widgets):
            column.addWidget(widget)
        column.addStretch()
        return column
