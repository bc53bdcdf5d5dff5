"""The Plan tab before there is a plan: what was read, the question, and the way to an answer."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QRadioButton, QVBoxLayout

from solver.kind import KIND_NAMES, choose_kind, kind_named, kinds_asked
from solver.messages import InputError
from ui.project.document import Document
from ui.text import say, show
from ui.widgets.icons import icon
from ui.widgets.style import dress, label
from ui.window.kinds import KIND_TITLES


class NoPlanPage(QFrame):
    optimise_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        dress(self, "page")
        self._document = document
        self._title = label(look="heading")
        self._counts = label(look="muted")
        self.prompt = label()
        self.questions = {name: QRadioButton() for name in KIND_NAMES}
        self.optimise = QPushButton(icon("optimise", "on accent"), self.tr(" Optimise"))
        self.optimise.setObjectName("primary")
        self.optimise.setAutoDefault(True)
        self.optimise.clicked.connect(self.optimise_requested)
        self.by_hand = QPushButton(self.tr("Plan by hand"), autoDefault=True)
        self.by_hand.setObjectName("secondary")
        self.by_hand.setToolTip(self.tr("Start from an empty board, and add the lots yourself"))
        self.by_hand.clicked.connect(self._start_by_hand)
        self.setFocusProxy(self.optimise)

        choices, buttons, column = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for name, button in self.questions.items():
            button.clicked.connect(partial(self._ask, name))
            choices.addWidget(button)
        buttons.addWidget(self.optimise)
        buttons.addWidget(self.by_hand)
        column.setSpacing(10)
        column.addStretch()
        for line in (self._title, self._counts, self.prompt):
            line.setWordWrap(True)
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
            column.addWidget(line)
        for group in (choices, buttons):
            column.addLayout(group)
            column.setAlignment(group, Qt.AlignmentFlag.AlignHCenter)
        column.addStretch()

    def refresh(self, optimising: bool) -> None:
        plant, kind = self._document.plant, self._document.scenario.kind
        asked = kinds_asked(plant)
        idle = bool(asked) and not optimising and self._document.plan is None
        self._title.setText(plant.settings.plant_name or self.tr("The plant's data is ready"))
        counts = (
            (self.tr("Items"), plant.items),
            (self.tr("Machines"), plant.machines),
            (self.tr("Periods"), plant.periods),
            (self.tr("Stages"), plant.stages),
            (self.tr("Jobs"), plant.jobs),
        )
        self._counts.setText(
            "   ·   ".join(f"{n}: {show(len(rows))}" for n, rows in counts if rows)
        )
        self.prompt.setText(self._prompt(optimising, len(asked)))
        for name, button in self.questions.items():
            button.setVisible(idle and len(asked) > 1 and name in asked)
            if name in asked:
                button.setText(f"{say(KIND_TITLES[name])}: {say(kind_named(name).question)}")
                button.setChecked(name == kind)
        self.optimise.setVisible(idle)
        self.by_hand.setVisible(idle and kind == "lots")

    def _prompt(self, optimising: bool, questions: int) -> str:
        try:
            kind = choose_kind(self._document.plant, self._document.scenario.kind)
        except InputError as error:
            return say(error.causes[0])
        if self._document.plan is not None:
            return self.tr("Working out the figures…")
        if optimising:
            return self.tr("Looking for a first plan…")
        if questions > 1:
            return self.tr("This workbook can answer more than one question. Choose one:")
        return self.tr("{question} Press Optimise to find out.").format(question=say(kind.question))

    def _ask(self, kind: str, _checked: bool = False) -> None:
        self._document.switch_kind(kind)

    def _start_by_hand(self) -> None:
        self._document.edit_plan(self.tr("Start an empty plan"), self._document.kind.plan_type())
