"""The strip above the policy table: the pitch, the rule, and the commonest actions."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QToolBar,
    QToolButton,
    QWidget,
)

from solver.pull.plan import PullPlan
from solver.pull.report import RULE_NAMES
from solver.pull.search.space import LONGEST_PITCH
from ui.text import locale, say, tooltip
from ui.widgets.icons import icon


class Controls(QWidget):
    rule_chosen = Signal(str)

    def __init__(self, actions: Sequence[QAction]) -> None:
        super().__init__()
        self.pitch = QDoubleSpinBox(suffix=self.tr(" min"))
        self.pitch.setKeyboardTracking(False)
        self.pitch.setLocale(locale())
        self.pitch.setRange(0.01, LONGEST_PITCH)
        self.pitch.setMaximumWidth(self.fontMetrics().horizontalAdvance("00000.00 min") + 32)
        self.pitch.setToolTip(
            tooltip(
                self.tr(
                    "The time given to every lot, with its setup. Lots that fill the pitch grow "
                    "and shrink with it, unless they are pinned."
                )
            )
        )
        self.pin = QCheckBox(self.tr("Pinned"))
        self.pin.setToolTip(tooltip(self.tr("Optimise keeps this pitch.")))
        self.rule = QComboBox()
        self.rule.setToolTip(tooltip(self.tr("Which item is made when several are waiting.")))
        for rule, name in RULE_NAMES.items():
            self.rule.addItem(say(name), rule)
        self.rule.currentIndexChanged.connect(self._report_rule)

        row = QHBoxLayout(self)
        row.setContentsMargins(8, 4, 8, 4)
        for title, fields in (
            (self.tr("P&itch"), (self.pitch, self.pin)),
            (self.tr("&Rule"), (self.rule,)),
        ):
            caption = QLabel(title)
            caption.setBuddy(fields[0])
            for widget in (caption, *fields):
                row.addWidget(widget)
            row.addSpacing(10)
        row.addStretch(1)
        tools = QToolBar()  # Which puts what does not fit in a menu.
        tools.setStyleSheet("QToolBar { border: none; padding: 0; spacing: 4px; }")
        tools.addActions(actions)
        for button in tools.findChildren(QToolButton):
            button.setAutoRaise(False)
            if button.defaultAction() is None:  # Qt's own arrows are black in every theme.
                button.setIcon(icon("more"))
                button.setToolTip(self.tr("More commands"))
        row.addWidget(tools)

    def show_policy(self, plan: PullPlan) -> None:
        with QSignalBlocker(self.pitch), QSignalBlocker(self.pin), QSignalBlocker(self.rule):
            # Setting the same value again would wipe what the planner is typing.
            if round(plan.pitch, 2) != self.pitch.value():
                self.pitch.setValue(plan.pitch)
            self.pin.setChecked(plan.pitch_pinned)
            self.rule.setCurrentIndex(self.rule.findData(plan.rule))

    def _report_rule(self) -> None:
        self.rule_chosen.emit(self.rule.currentData())
