"""Answers the Gantt during a drag: where a lot may go, what it would cost, what it would break."""

from collections.abc import Collection, Sequence
from typing import Any

from PySide6.QtCore import QObject

from solver.chart import Bar
from solver.lots import edits
from solver.lots.edits import Place
from solver.lots.evaluate import evaluate
from solver.lots.plan import LotPlan
from solver.messages import Finding
from ui.board.facts import first_few, problem_lines
from ui.gantt.axis import round_step
from ui.gantt.requests import Advisor, Feedback, Move, Resize
from ui.lots.facts import LotsFacts
from ui.lots.moves import dragged
from ui.lots.view import LotsView
from ui.text import number, say, show

SNAP_PIXELS = 4


class LotsAdvisor(QObject, Advisor):
    """Made anew for each plan, so what it remembers is never stale."""

    def __init__(self, view: LotsView) -> None:
        super().__init__()
        self.view = view
        self._previews: dict[Any, Feedback] = {}

    def tooltip(self, bar: Bar) -> str:
        return LotsFacts(self.view).tooltip(bar)

    def rows_for(self, bars: Sequence[Bar]) -> Collection[int] | None:
        lots = [bar for bar in bars if bar.style == "run"]
        if not lots:
            return None
        machines = self.view.machines_for([bar.entry for bar in lots])
        # Along their own rows, the lots keep their machines.
        rows = {*self.view.rows.of_machine[machines].tolist(), *(bar.row for bar in lots)}
        at = self.view.rows.machine_at
        return [row for row, machine in at.items() if self.view.rows.of_machine[machine] in rows]

    def places(self, move: Move) -> dict[int, Place]:
        entries = self.view.in_time_order([bar.entry for bar in move.bars if bar.style == "run"])
        machine = self.view.rows.machine_at[move.row]
        return dragged(self.view, entries, move.held.entry, machine, move.position)

    def preview_move(self, move: Move) -> Feedback:
        view = self.view
        if move.held.style != "run":
            return Feedback(self.tr("Test loads follow their lots and are not moved"), "refused")
        if move.row not in view.rows.machine_at:
            return Feedback(self.tr("Drop the lot on a machine's row"), "refused")
        machine, places = view.rows.machine_at[move.row], self.places(move)
        if machine != view.runs.machine[move.held.entry]:
            for entry in places:
                if not view.problem.making.eligible[machine, view.runs.item[entry]]:
                    text = self.tr("{machine} cannot make {item}").format(
                        machine=view.problem.machines[machine], item=view.plan.lots[entry].item
                    )
                    return Feedback(text, "refused")
        key = move.held.entry, *places.items()
        if key not in self._previews:
            title, marker = self._drop_place(places[move.held.entry], places)
            plan = edits.move(view.plant, view.plan, places).plan
            self._previews[key] = self._outcome(title, plan, places, machine, marker)
        return self._previews[key]

    def can_resize(self, bar: Bar) -> bool:
        return bar.style == "run" and self.view.time_per_unit(bar.entry) > 0

    def quantity(self, resize: Resize) -> float:
        """As round as the zoom allows; near the quantity that fills the period, exactly that."""
        view, entry = self.view, resize.bar.entry
        units = view.units_by(entry, resize.end)
        per_pixel = resize.pixel / view.time_per_unit(entry)
        for special in (view.runs.quantity[entry], view.units_that_fill(entry)):
            if special > 0 and abs(units - special) <= SNAP_PIXELS * per_pixel:
                return float(special)
        least_step = 1.0 if view.problem.whole_units else 0.01
        step = max(round_step(3 * per_pixel), least_step)
        return round(max(round(units / step), 1) * step, 2)

    def preview_resize(self, resize: Resize) -> Feedback:
        view, entry, quantity = self.view, resize.bar.entry, self.quantity(resize)
        if (entry, quantity) not in self._previews:
            lot = view.plan.lots[entry]
            title = f"{lot.item}: {number(lot.quantity)} → {number(quantity)}"
            if quantity == view.units_that_fill(entry):
                title = self.tr("{change}, which fills {period}").format(
                    change=title, period=lot.period
                )
            plan = edits.resize(view.plant, view.plan, entry, quantity).plan
            machine, marker = view.runs.machine[entry], view.end_with(entry, quantity)
            self._previews[entry, quantity] = self._outcome(title, plan, [entry], machine, marker)
        return self._previews[entry, quantity]

    def _drop_place(self, place: Place, leaving: Collection[int]) -> tuple[str, float]:
        view = self.view
        machine = view.problem.machine_index[place.machine]
        period = view.problem.period_index[place.period]
        ahead = view.lots_in(machine, period, leaving)[: place.after]
        if not ahead:
            title = self.tr("First on {machine} in {period}").format(**place._asdict())
            calendar = view.times.working[machine][period]
            start = calendar.position(0) if calendar.minutes else view.times.period_starts[period]
            return title, float(start)
        title = self.tr("{machine} in {period}, after {item}")
        item = view.plan.lots[ahead[-1]].item
        return title.format(item=item, **place._asdict()), float(view.times.end[ahead[-1]])

    def _outcome(
        self, title: str, plan: LotPlan, entries: Collection[int], machine: int, marker: float
    ) -> Feedback:
        view = self.view
        if plan is view.plan:
            return Feedback("\n".join([title, self.tr("No change")]), "fine", marker)
        before, after = view.judged, evaluate(view.plant, plan)
        change = round(after.objective - before.objective, 2)
        if change:
            cost = self.tr("Costs {amount} more") if change > 0 else self.tr("Costs {amount} less")
            lines = [title, cost.format(amount=show(abs(change), "cost"))]
        else:
            lines = [title, self.tr("Same cost")]

        lots = [view.plan.lots[entry] for entry in entries]
        machines = {view.problem.machines[machine], *(lot.machine for lot in lots)}
        items = {None, *(lot.item for lot in lots)}

        def concerned(findings: Sequence[Finding]) -> dict[str, Finding]:
            return {
                say(f.message): f
                for f in findings
                if (f.machine in machines if f.machine else f.item in items)
            }

        old = concerned(before.findings)
        new = {text: f for text, f in concerned(after.findings).items() if text not in old}
        # A shortage's text includes its reason, which may change while the shortage does not.
        if after.units_short <= before.units_short + 1e-6:
            new = {text: f for text, f in new.items() if f.severity != "short"}
        if after.costs.backlog <= before.costs.backlog + 1e-6:
            new = {text: f for text, f in new.items() if f.severity != "warning"}
        lines += first_few(problem_lines(new))
        if not new and after.rank()[:2] < before.rank()[:2]:
            mends = (
                self.tr("The plan is valid again") if after.valid else self.tr("Eases a problem")
            )
            lines.append(f"✓ {mends}")
        breaks = any(finding.severity != "warning" for finding in new.values())
        return Feedback("\n".join(lines), "breaks" if breaks else "fine", marker)
