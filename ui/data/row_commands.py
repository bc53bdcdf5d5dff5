"""Adding, moving and deleting whole rows and periods."""

from collections.abc import Collection
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from solver.messages import InputError, Message
from solver.plant import Plant
from storage.editing.checking import faults_since
from storage.editing.layouts import layout_of
from storage.editing.names import Deletion, delete_rows, with_sheet
from storage.editing.periods import with_next_period
from storage.schema.columns import Sheet
from storage.schema.ordering import in_sheet_order
from storage.validate import Fault
from storage.validate.doubts import some
from ui.data.cell_text import exact_text
from ui.data.plant_editor import PlantEditor
from ui.dialogs.notice import Choice, notice, refusal
from ui.text import number, say


class _Checked(NamedTuple):
    deletion: Deletion
    faults: list[Fault]
    from_plan: list[Message]  # The parts of the plan that would go too.


class RowCommands(QObject):
    def __init__(self, editor: PlantEditor, window: QWidget) -> None:
        super().__init__(window)
        self._editor = editor
        self._window = window

    def add_period(self) -> bool:
        plant = with_next_period(self._editor.plant)
        label = self.tr("Add period {name}").format(name=plant.periods[-1].name)
        return self._change(label, plant, self.tr("No period can be added."))

    def move(self, sheet: Sheet, row: int, step: int) -> bool:
        rows = list(getattr(self._editor.plant, sheet.field))
        if not (0 <= row < len(rows) and 0 <= row + step < len(rows)):
            return False
        name = rows[row].name
        rows.insert(row + step, rows.pop(row))
        plant = in_sheet_order(with_sheet(self._editor.plant, sheet, tuple(rows)))
        headline = self.tr("{name} cannot be moved there.").format(name=name)
        return self._change(self.tr("Move {name}").format(name=name), plant, headline)

    def delete(self, sheet: Sheet, rows: Collection[int]) -> None:
        """Asks first if anything goes with the rows. Those below 0 are only drafts."""
        editor, doomed = self._editor, set(rows)
        drafts = {
            place: draft
            for place, draft in editor.drafts.items()
            if place.sheet is not sheet or place.row not in doomed
        }
        real = sorted(row for row in doomed if row >= 0)
        if not real:
            editor.discard_drafts(self.tr("Delete a new row"), drafts.__contains__)
            return
        plant, what = editor.plant, self._describe(sheet, real)
        label = self.tr("Delete {rows}").format(rows=what)

        def work() -> _Checked:
            deletion = delete_rows(plant, sheet, real)
            found = faults_since(plant, deletion.plant)
            from_plan = (
                editor.fitted(deletion.plant)[1] if deletion.lost_names and not found else []
            )
            return _Checked(deletion, found, from_plan)

        def go_ahead(deletion: Deletion) -> None:
            # The optimiser may have brought another plan while the question was open.
            if deletion.lost_names:
                scenario, _ = editor.fitted(deletion.plant)
            else:
                scenario = editor.document.scenario.with_plant(deletion.plant)
            editor.restructure(label, scenario, drafts)

        def decide(checked: _Checked) -> None:
            deletion, found, from_plan = checked
            if found:
                self._refuse(self.tr("{rows} cannot be deleted.").format(rows=what), found)
            elif deletion.also or from_plan:
                yes = Choice(self.tr("&Delete"), partial(go_ahead, deletion))
                self._ask(what, deletion.also, from_plan, yes)
            else:
                go_ahead(deletion)

        editor.attempt(label, work, decide, editor.slow_to_rename(sheet))

    def _ask(self, what: str, also: list[Message], from_plan: list[Message], yes: Choice) -> None:
        lines, details = list(map(say, also)), "\n".join(map(say, from_plan))
        if from_plan:
            lines.append(self.tr("The parts of the plan that are listed under Show Details"))
        listed = "".join(f"\n• {line}" for line in lines)
        text = self.tr("This goes too:{list}\n\nUndo brings it all back.").format(list=listed)
        headline = self.tr("Delete {rows}?").format(rows=what)
        notice(self._window, headline, text, [yes], details=details)

    def _describe(self, sheet: Sheet, rows: list[int]) -> str:
        if sheet.key == ("name",):
            layout = layout_of(self._editor.plant, sheet)
            return say(some([exact_text(layout, row, 0) for row in rows]))
        text = self.tr("1 row of {sheet}") if len(rows) == 1 else self.tr("{count} rows of {sheet}")
        return text.format(count=number(len(rows)), sheet=say(Message(sheet.name)))

    def _change(self, label: str, plant: Plant, headline: str) -> bool:
        if found := faults_since(self._editor.plant, plant):
            self._refuse(headline, found)
        else:
            self._editor.restructure(label, self._editor.document.scenario.with_plant(plant))
        return not found

    def _refuse(self, headline: str, found: list[Fault]) -> None:
        causes = dict.fromkeys(fault.message for fault in found)
        headline += " " + self.tr("The data would then be unusable:")
        refusal(self._window, headline, InputError(causes))
