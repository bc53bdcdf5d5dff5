"""Applies the light or dark theme that the planner chose, or follows the system's."""

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QAction, QActionGroup, QGuiApplication

from ui.preferences import Preferences
from ui.theme import apply_theme
from ui.widgets.style import follow_theme


class ThemeChoice(QObject):
    def __init__(self, choices: QActionGroup, preferences: Preferences) -> None:
        super().__init__(choices)
        self._choices = choices
        self._preferences = preferences
        themes, saved = choices.actions(), preferences.text("theme")
        next((each for each in themes if each.data() == saved), themes[0]).setChecked(True)
        self._apply()
        choices.triggered.connect(self._choose)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def _choose(self, action: QAction) -> None:
        self._preferences.set("theme", action.data())
        self._apply()

    def _follow_system(self) -> None:
        if self._choices.checkedAction().data() == "system":
            QTimer.singleShot(0, self, self._apply)

    def _apply(self) -> None:
        apply_theme(self._choices.checkedAction().data())
        follow_theme()
