"""Turns edits of the data into undo steps, and keeps the drafts that go with each step."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal

from solver.kind import kind_named, kinds_asked
from solver.messages import InputError, Message
from solver.plant import Plant
from storage.editing.drafts import Drafts, Place, moved_drafts
from storage.editing.names import SOURCES, renamed_plan
from storage.editing.settling import Added, Settled, settle
from storage.scenarios import Answer, Scenario
from storage.schema.columns import Sheet
from ui.data.cell_text import conventions, exact_text
from ui.project.document import Document
from ui.project.judge import is_large, prepare
from ui.tasks import Tasks

SLOW_CELLS = 3000  # More than this are settled off the window's thread.

T = TypeVar("T")
Typing = Callable[[], Mapping[Place, str]]


class PlantEditor(QObject):
    changed = Signal(object)  # With the rows that an edit added; None for an undo or an import.
    refused = Signal(object)  # An InputError.
    settled = Signal(object)  # A Settled, after each typing or pasting.
    busy = Signal(str)  # With the label of a slow edit as it starts, and "" when it is over.

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.plant = document.plant
        self.drafts: Drafts = {}
        self._tasks = Tasks(self)
        self._awaited: object = None
        # Every step has a Scenario object of its own, so undo brings its drafts back with it.
        self._by_step: WeakKeyDictionary[Scenario, Drafts] = WeakKeyDictionary()
        self._latest: dict[int, Scenario] = {}
        self._added: Added | None = None
        self._follow()
        self._tasks.busy_changed.connect(self._tell_idle)
        document.changed.connect(self._follow)

    def type(self, label: str, typed: Mapping[Place, str]) -> None:
        columns = {(place.sheet, place.column) for place in typed if place.row >= 0}
        names = any(self.slow_to_rename(sheet, column) for sheet, column in columns)
        self.type_many(label, lambda: typed, len(typed), names)

    def type_many(self, label: str, typing: Typing, cells: int, slow: bool) -> None:
        """`typing` may raise InputError, and may be called on another thread."""
        scenario, drafts, rules = self.document.scenario, self.drafts, conventions()
        slow = slow or cells + len(drafts) > SLOW_CELLS

        def work() -> Settled | InputError:
            try:
                settled = settle(scenario.plant, drafts, typing(), rules)
            except InputError as error:
                return error
            if slow:
                prepare(scenario.with_plant(settled.plant))
            return settled

        def done(outcome: Settled | InputError) -> None:
            if isinstance(outcome, InputError):
                self.refused.emit(outcome)
            else:
                self._take(label, outcome)

        self.attempt(label, work, done, slow)

    def slow_to_rename(self, sheet: Sheet, column: int | None = None) -> bool:
        """Whether the plant is large, and the sheet or its column lists names that rows use."""
        fields = {field for source, field in SOURCES.values() if source is sheet}
        if not fields or (column is not None and sheet.columns[column].field not in fields):
            return False
        return is_large(self.plant)

    def attempt(
        self, label: str, work: Callable[[], T], done: Callable[[T], None], slow: bool
    ) -> None:
        """Slow work runs on another thread, and is dropped if cancelled or the plant changes."""
        plant = self.plant

        def take(outcome: T) -> None:
            if self._awaited is work:
                self._awaited = None
                if self.plant is plant:
                    done(outcome)

        self._awaited = work
        if slow:
            self._tasks.run(work, take)
            self.busy.emit(label)
        else:
            take(work())

    def wait(self) -> None:
        """Return once a slow edit is in the plant, for a command that must come after it."""
        if self._awaited is not None:
            self._tasks.wait()

    def cancel(self) -> None:
        self._awaited = None

    def discard_drafts(self, label: str, keep: Callable[[Place], bool] = lambda _: False) -> None:
        kept = {place: draft for place, draft in self.drafts.items() if keep(place)}
        self._take(label, Settled(self.plant, kept))

    def fitted(self, plant: Plant) -> tuple[Scenario, list[Message]]:
        """The scenario with a plant that has lost names, and what of its plans goes with them."""
        before = self.document.scenario
        scenario, lost = before.with_plant(plant), []
        for kind, answer in before.answers.items():
            if kind in kinds_asked(plant):
                plan, dropped = kind_named(kind).carry_over(plant, answer.plan)
                scenario = scenario.with_answer(Answer(plan), kind)
                lost += dropped
        return scenario, lost

    def restructure(self, label: str, scenario: Scenario, drafts: Drafts | None = None) -> None:
        """One step to a scenario whose rows or periods were added, moved or deleted."""
        drafts = moved_drafts(self.drafts if drafts is None else drafts, self.plant, scenario.plant)
        self._push(label, scenario, settle(scenario.plant, drafts, {}, conventions()))

    def _tell_idle(self) -> None:
        if not self._tasks.busy:
            self.busy.emit("")

    def _take(self, label: str, settled: Settled) -> None:
        if settled.plant is not self.plant or settled.drafts != self.drafts:
            self._push(label, self.document.scenario, settled)
        self.settled.emit(settled)

    def _push(self, label: str, scenario: Scenario, settled: Settled) -> None:
        if settled.plant is scenario.plant:
            scenario = replace(scenario)  # What was proven of its plan still holds.
        else:
            scenario = scenario.with_plant(settled.plant)
        for renames in settled.renames:
            for kind, answer in scenario.answers.items():
                scenario = scenario.with_answer(Answer(renamed_plan(answer.plan, renames)), kind)
        self._by_step[scenario] = settled.drafts
        self._added = settled.added
        try:
            self.document.edit(label, self.document.contents.with_scenario(scenario))
        finally:
            self._added = None

    def _follow(self) -> None:
        scenario = self.document.scenario
        if scenario not in self._by_step:
            self._by_step[scenario] = self._inherited(scenario)
        alive = {each.id for each in self.document.scenarios}
        self._latest = {key: last for key, last in self._latest.items() if key in alive}
        self._latest[scenario.id] = scenario
        drafts = self._by_step[scenario]
        if scenario.plant is not self.plant or drafts is not self.drafts:
            self.plant, self.drafts = scenario.plant, drafts
            self.changed.emit(self._added)

    def _inherited(self, scenario: Scenario) -> Drafts:
        """A step made elsewhere, such as an import, leaves the drafts waiting."""
        last = self._latest.get(scenario.id)
        if last is None:
            return {}
        drafts = self._by_step[last]
        if last.plant is scenario.plant:
            return drafts
        return moved_drafts(drafts, last.plant, scenario.plant, exact_text)
