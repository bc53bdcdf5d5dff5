"""The list under the sheet: what was typed but not applied, and data that looks wrong."""

from collections import Counter
from functools import partial
from itertools import islice

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QListView, QPushButton

from solver.messages import Finding, Message
from solver.plant import Plant
from storage.editing.drafts import Place
from storage.editing.layouts import layout_of
from storage.schema.columns import Sheet
from storage.schema.sheets import SETTINGS
from storage.validate import Fault, warnings
from storage.validate.fault import at
from ui.data.plant_editor import PlantEditor
from ui.tables.cell_view import ICON_SIZE
from ui.tasks import Tasks
from ui.text import number
from ui.widgets.findings import FindingsModel
from ui.widgets.style import label

LINES_SHOWN = 3
MOST_LISTED = 500
PAUSE_MS = 300  # Doubts are looked for once the typing pauses.


class Notes(QFrame):
    chosen = Signal(object, object)  # The sheet, and the row and column or None.
    doubts_changed = Signal()

    def __init__(self, editor: PlantEditor) -> None:
        super().__init__()
        self._editor = editor
        self._doubts: list[tuple[Fault, tuple[int, int] | None]] = []
        self._doubted: Plant | None = None
        self._targets: list[tuple[Sheet, tuple[int, int] | None]] = []
        self._tasks = Tasks(self)
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._look_for_doubts)
        self.model = FindingsModel()
        self.title = label(look="strong")
        self.discard_button = QPushButton(self.tr("Discard these entries"))
        self.discard_button.clicked.connect(self._discard)
        self.list = QListView(uniformItemSizes=True)
        self.list.setAccessibleName(self.tr("Notes on the data"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setIconSize(ICON_SIZE)
        self.list.setModel(self.model)
        self.list.clicked.connect(self._choose)
        self.list.activated.connect(self._choose)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self.title, 0, 0)
        grid.addWidget(self.discard_button, 0, 1)
        grid.addWidget(self.list, 1, 0, 1, 2)
        self.hide()

    def refresh(self) -> None:
        if self._doubted is not self._editor.plant:
            self._pause.start()
        self._list()

    def waiting(self) -> Counter[Sheet]:
        """How many problems hold entries back on each sheet."""
        return Counter(at.sheet for at, draft in self._editor.drafts.items() if draft.problem)

    def doubts_on(self, sheet: Sheet) -> dict[tuple[int, int], Message]:
        current = self._doubts if self._doubted is self._editor.plant else []
        return {cell: fault.message for fault, cell in current if cell and fault.sheet is sheet}

    def _look_for_doubts(self) -> None:
        plant = self._editor.plant
        self._tasks.run(partial(_doubts, plant), partial(self._take_doubts, plant))

    def _take_doubts(self, plant: Plant, found: list[tuple[Fault, tuple[int, int] | None]]) -> None:
        if plant is self._editor.plant:
            self._doubted, self._doubts = plant, found
            self._list()
            self.doubts_changed.emit()

    def _list(self) -> None:
        findings, self._targets = [], []
        problems = ((p, draft.problem) for p, draft in self._editor.drafts.items() if draft.problem)
        for place, problem in islice(problems, MOST_LISTED):
            findings.append(Finding(at(self._where(place, problem), problem)))
            self._targets.append((place.sheet, (place.row, place.column)))
        for fault, cell in self._doubts[:MOST_LISTED]:
            findings.append(Finding(at(Message(fault.sheet.name), fault.message), "short"))
            self._targets.append((fault.sheet, cell))
        self.model.set_findings(tuple(findings))
        drafts = bool(self._editor.drafts)
        if drafts:
            text = self.tr("To correct ({count}). Until then these entries are not used or saved.")
            self.title.setText(text.format(count=number(self.waiting().total())))
        else:
            self.title.setText(self.tr("Worth checking ({count})").format(count=len(self._doubts)))
        self.discard_button.setVisible(drafts)
        lines = min(len(findings), LINES_SHOWN)
        self.list.setFixedHeight(lines * self.list.sizeHintForRow(0) + 2 * self.list.frameWidth())
        self.setVisible(bool(findings) or drafts)

    def _where(self, place: Place, problem: Message) -> Message:
        layout = layout_of(self._editor.plant, place.sheet)
        if place.row < 0:
            row = Message("new row")
        elif layout.grows:
            row = Message("row {number}", number=str(place.row + 1))
        else:
            row = layout.value(place.row, 0)
        where = Message("{sheet}, {row}", sheet=Message(place.sheet.name), row=row)
        if place.sheet is SETTINGS or (layout.grows and "column" in problem.values):
            return where  # The column goes without saying, or the problem names it.
        return Message("{row}, {column}", row=where, column=layout.titles[place.column])

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(*self._targets[index.row()])

    def _discard(self) -> None:
        self._editor.discard_drafts(self.tr("Discard entries"))


def _doubts(plant: Plant) -> list[tuple[Fault, tuple[int, int] | None]]:
    found = warnings(plant)
    layouts = {sheet: layout_of(plant, sheet) for sheet in {fault.sheet for fault in found}}
    return [(fault, layouts[fault.sheet].cell_of(fault)) for fault in found]
