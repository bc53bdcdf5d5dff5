"""The Plan tab for lots: the Gantt, stock and load beneath it, and the inspector beside it."""

from collections.abc import Collection

from PySide6.QtCore import QPoint, QSignalBlocker
from PySide6.QtGui import QAction

from solver.lots import edits
from solver.lots.carry_over import carry_over
from solver.lots.cell_loads import follow_lots
from solver.lots.evaluate import evaluate
from solver.lots.evaluation import LotsEvaluation
from solver.lots.plan import LotPlan
from solver.messages import Finding
from solver.plant import Period, Plant
from ui.board.gantt_board import GanttBoard
from ui.dialogs.notice import Choice
from ui.gantt.requests import Move, Resize, Spot
from ui.lots.advisor import LotsAdvisor
from ui.lots.commands import LotsCommands
from ui.lots.editor import LotsEditor
from ui.lots.inspector import LotsInspector
from ui.lots.plots import LoadPlot, StockPlot
from ui.lots.repairs import RepairNote
from ui.lots.view import LotsView, Picked
from ui.project.document import Document
from ui.text import say

# Stands in while there is no plan, when the window shows another page.
NO_PLAN = Plant(periods=(Period(""),))


class LotsBoard(GanttBoard):
    view: LotsView

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.view = self._current_view()
        self.picked = Picked()
        self.items: list[str] = []  # Highlighted: the selection's, or one chosen on its own.
        self.spot = Spot(0, 0.0, None)
        self._item: str | None = None
        self._machine: int | None = None
        self._to_select: Picked | None = None
        self.gantt.set_empty_text(
            self.tr("No lots yet. Press Optimise, or right-click to add one.")
        )
        self.stock, self.load = StockPlot(self.gantt), LoadPlot(self.gantt)
        self.repair_note = RepairNote(self)
        self.editor = LotsEditor(self)
        self.commands = LotsCommands(self)
        self.inspector = LotsInspector(self)
        self.lay_out([self.stock, self.load], self.inspector, [self.repair_note])
        self.gantt.selection_changed.connect(self._selection_changed)
        self.gantt.clicked.connect(self._clicked)
        self.gantt.activated.connect(self._activated)
        self.gantt.menu_requested.connect(self._open_menu)
        self.gantt.move_requested.connect(self._move)
        self.gantt.resize_requested.connect(self._resize)
        self.stock.clicked.connect(self._stock_clicked)
        self._show(self.view, Picked())

    def edit_actions(self) -> list[QAction]:
        return self.commands.edits

    def view_actions(self) -> list[QAction]:
        return [self.repair_note.action, *self.gantt.zoom_actions]

    def go_to(self, finding: Finding) -> None:
        self.follow_document()
        view, problem = self.view, self.view.problem
        machine = problem.machine_index.get(finding.machine or "")
        period = problem.period_index.get(finding.period or "")
        item = finding.item if finding.item in problem.item_index else None
        lots, tests = [], []
        if finding.entry is not None:
            lots = [finding.entry]
        elif machine is not None and period is not None:
            lots = view.lots_in(machine, period)
        elif finding.severity == "broken":
            where = finding.item, finding.period
            tests = [n for n, t in enumerate(view.plan.tests) if (t.item, t.period) == where]
        self._pick(Picked(lots, tests), item, machine)
        if self.gantt.selected:
            self.zoom_to_selection()
        elif finding.entry is not None or tests:
            clear = Choice(self.tr("Delete what no longer applies"), self._drop_strays)
            self.banner.tell(say(finding.message), [clear])
        elif period is not None:
            self.gantt.zoom_to(view.times.period_starts[period], view.times.period_ends[period])
        self.gantt.setFocus()

    def apply(self, label: str, plan: LotPlan, picked: Picked | None = None) -> None:
        """One undo step. Without `picked`, the selection stays."""
        self._to_select = picked
        self.document.edit_plan(label, plan)
        self.follow_document()
        self._to_select = None
        if picked is not None and (bars := self.gantt.selected):
            self.gantt.reveal(bars[0].start, bars[0].end, bars[0].row)

    def upset(self, label: str, plant: Plant, items: Collection[str] = ()) -> None:
        """A breakdown, or a rush order for `items`. If the plan suffers, offer to repair it."""
        known = {finding.message for finding in self.view.judged.findings}
        self.document.edit_plant(label, plant, follow_lots(plant, self.view.plan, items))
        self.follow_document()
        new = [finding for finding in self.view.judged.findings if finding.message not in known]
        if new:
            text = self.tr("{problem}. Repair mends the plan with few changes.")
            self.offer_repair(text.format(problem=say(new[0].message).rstrip(".")))
        else:
            self.status.emit(self.tr("Added. It causes no new problem."))

    def focus_on(self, item: str | None) -> None:
        """Highlight an item and show its stock, with nothing selected."""
        self._pick(Picked(), item, None)

    def edit_quantity(self) -> None:
        field = self.inspector.quantity
        self.inspector.ensureWidgetVisible(field)
        field.setFocus()
        field.selectAll()

    def show_result(self) -> None:
        view, picked = self._current_view(), self._to_select
        self._show(view, view.find_again(self.view, self.picked) if picked is None else picked)

    def show_selection(self) -> None:
        view, bars = self.view, self.gantt.selected
        lots = view.in_time_order([bar.entry for bar in bars if bar.style == "run"])
        self.picked = Picked(lots, [bar.entry for bar in bars if bar.style == "test"])
        if bars:
            self.spot = Spot(bars[0].row, bars[0].start, bars[0])
        self.items = list(dict.fromkeys(bar.item for bar in bars))
        self.items = self.items or ([] if self._item is None else [self._item])
        machines = sorted(set(view.runs.machine[lots].tolist()))
        self.gantt.highlight(self.items)
        self.stock.show_plan(view, self.items)
        self.load.show_plan(view, machines or ([] if self._machine is None else [self._machine]))
        self.commands.refresh()
        self.inspector.refresh()

    def _current_view(self) -> LotsView:
        result = self.document.result
        if result is not None and isinstance(result.evaluation, LotsEvaluation):
            return LotsView(result.plant, result.evaluation)
        return LotsView(NO_PLAN, evaluate(NO_PLAN, LotPlan()))

    def _show(self, view: LotsView, picked: Picked) -> None:
        if view.problem.machines != self.view.problem.machines:
            self._machine = None
        self.view = view
        self.advisor = LotsAdvisor(view)
        before = self.document.changed_from
        with QSignalBlocker(self.gantt):
            self.gantt.set_advisor(self.advisor)
            self.gantt.set_chart(view.chart)
            changed = edits.changed_entries(before, view.plan) if before else []
            self.gantt.set_marked(changed, self.tr("Changed"))
        self.repair_note.follow(before, view.plan)
        self._pick(picked, self._item, self._machine)

    def _pick(self, picked: Picked, item: str | None, machine: int | None) -> None:
        with QSignalBlocker(self.gantt):
            self.gantt.select(*picked)
        self._item, self._machine = item if item in self.view.problem.item_index else None, machine
        self.show_selection()

    def _selection_changed(self) -> None:
        self._item = self._machine = None
        self.show_selection()

    def _clicked(self, spot: Spot) -> None:
        if not any(self.picked):
            self._pick(
                Picked(), self.view.cell_at(spot.row), self.view.rows.machine_at.get(spot.row)
            )
        self.spot = spot
        self.commands.refresh()

    def _activated(self, spot: Spot) -> None:
        self._clicked(spot)
        if self.commands.quantity.isEnabled():
            self.edit_quantity()
        elif spot.bar is None and spot.row >= 0:
            in_cell = self.view.cell_at(spot.row) is not None
            (self.commands.test_load if in_cell else self.commands.add).trigger()

    def _open_menu(self, spot: Spot, where: QPoint) -> None:
        self.spot = spot
        self.commands.refresh()
        self.commands.open_menu(spot, where)

    def _stock_clicked(self, position: float, value: float) -> None:
        self.focus_on(None if len(self.items) == 1 else self.stock.item_near(position, value))

    def _move(self, move: Move) -> None:
        self.editor.move(self.advisor.places(move))

    def _resize(self, resize: Resize) -> None:
        self.editor.resize(resize.bar.entry, self.advisor.quantity(resize))

    def _drop_strays(self) -> None:
        plan, _ = carry_over(self.view.plant, self.view.plan)
        self.apply(self.tr("Delete what no longer applies"), plan)
