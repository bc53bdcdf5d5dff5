"""The buttons above an open project, with its time limit, question and scenario."""

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QComboBox, QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from ui.preferences import Preferences
from ui.text import say
from ui.widgets.icons import icon
from ui.widgets.style import dress, label
from ui.window.commands import Commands
from ui.window.kinds import KIND_TITLES

if TYPE_CHECKING:
    from storage.scenarios import Contents

TIME_LIMITS = (10, 30, 60, 120, 300, 900, 3600)
USUAL_LIMIT = 60
ROOMY_WIDTH = 1180  # Below it, the everyday buttons show only their icons.


class Toolbar(QToolBar):
    scenario_chosen = Signal(int)
    question_chosen = Signal(str)

    def __init__(self, commands: Commands, preferences: Preferences) -> None:
        super().__init__(movable=False, iconSize=QSize(18, 18))
        dress(self, "tools")
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggleViewAction().setVisible(False)
        self._preferences = preferences
        self._everyday = [commands.import_workbook, commands.export, commands.print]
        self._everyday += [commands.undo, commands.redo]
        for group in (self._everyday[:3], self._everyday[3:]):
            self.addActions(group)
            self.addSeparator()
        self._add_optimise(commands.optimise)
        self.time_limit = self._box(self.tr("Time allowed for optimising"))
        self._fill_time_limits()
        self.addWidget(self.time_limit)
        self.addActions([commands.stop, commands.repair])
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        self.question = self._box(self.tr("The question to answer"))
        self.question.activated.connect(
            lambda: self.question_chosen.emit(self.question.currentData())
        )
        self._question_slot = self.addWidget(self.question)
        self._add_scenarios(commands)

    @property
    def seconds(self) -> int:
        return self.time_limit.currentData()

    def set_contents(self, contents: "Contents", questions: list[str]) -> None:
        titles = [(say(KIND_TITLES[name]), name) for name in questions]
        _fill(self.question, titles, contents.current.kind)
        self._question_slot.setVisible(len(questions) > 1)
        _fill(self.scenario, [(s.name, s.id) for s in contents.scenarios], contents.current_id)

    def resizeEvent(self, event: QResizeEvent) -> None:
        style = self.toolButtonStyle()
        if self.width() < ROOMY_WIDTH:
            style = Qt.ToolButtonStyle.ToolButtonIconOnly
        for action in self._everyday:
            button = self.widgetForAction(action)
            if isinstance(button, QToolButton):
                button.setToolButtonStyle(style)
        super().resizeEvent(event)

    def _add_optimise(self, action: QAction) -> None:
        # Its own action, as this button's icon stands on the accent colour and the menu's does not.
        self.optimise = QToolButton()
        self.optimise.setText(action.iconText())
        self.optimise.setToolTip(action.toolTip())
        self.optimise.setObjectName("primary")
        self.optimise.setIcon(icon("optimise", "on accent"))
        self.optimise.setToolButtonStyle(self.toolButtonStyle())
        self.optimise.clicked.connect(action.trigger)
        action.enabledChanged.connect(self.addWidget(self.optimise).setEnabled)

    def _fill_time_limits(self) -> None:
        for seconds in TIME_LIMITS:
            text = self.tr("{count} s") if seconds < 60 else self.tr("{count} min")
            self.time_limit.addItem(text.format(count=seconds // 60 or seconds), seconds)
        saved = self._preferences.text("time-limit")
        chosen = next((limit for limit in TIME_LIMITS if str(limit) == saved), USUAL_LIMIT)
        self.time_limit.setCurrentIndex(TIME_LIMITS.index(chosen))
        self.time_limit.activated.connect(lambda: self._preferences.set("time-limit", self.seconds))

    def _add_scenarios(self, commands: Commands) -> None:
        self.addWidget(label(self.tr("  Scenario "), "muted"))
        self.scenario = self._box(self.tr("Scenario"))
        self.scenario.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.scenario.setMinimumContentsLength(12)
        self.scenario.activated.connect(
            lambda: self.scenario_chosen.emit(self.scenario.currentData())
        )
        self.addWidget(self.scenario)
        menu = QMenu(self)
        menu.addActions([commands.copy_scenario, commands.rename_scenario])
        menu.addAction(commands.delete_scenario)
        more = QToolButton()
        more.setToolTip(self.tr("Copy, rename or delete the scenario"))
        more.setAccessibleName(more.toolTip())
        more.setIcon(icon("more"))
        more.setMenu(menu)
        more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        more.setAutoRaise(True)
        more.setStyleSheet("::menu-indicator { image: none; }")
        self.addWidget(more)

    def _box(self, name: str) -> QComboBox:
        box = QComboBox()
        box.setToolTip(name)
        box.setAccessibleName(name)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        return box


def _fill(box: QComboBox, entries: list[tuple[str, Any]], current: object) -> None:
    if entries != [(box.itemText(row), box.itemData(row)) for row in range(box.count())]:
        box.clear()
        for text, value in entries:
            box.addItem(text, value)
    box.setCurrentIndex(box.findData(current))
