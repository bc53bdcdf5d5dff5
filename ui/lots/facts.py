"""What the tooltips and the inspector say of a lot, a test load or an item."""

from PySide6.QtCore import QObject

from solver.calendar import clock_time
from solver.chart import Bar
from solver.lots.cover import cover
from solver.lots.report import figures
from ui.board.facts import Fact, bar_tooltip
from ui.lots.view import LotsView
from ui.text import number, say, show

MOST_SHARES = 6


class LotsFacts(QObject):
    def __init__(self, view: LotsView) -> None:
        super().__init__()
        self.view = view

    def tooltip(self, bar: Bar) -> str:
        view, entry = self.view, bar.entry
        if bar.style == "test":
            title = self.tr("Test load: {units} {item}").format(
                units=number(view.plan.tests[entry].quantity), item=bar.item
            )
            facts = self.of_test_load(entry)
        elif bar.style == "run":
            lot = view.plan.lots[entry]
            title = f"{lot.item} · {number(lot.quantity)}"
            facts = [(self.tr("Where"), f"{lot.machine}, {lot.period}"), *self.of_lot(entry)]
        else:
            title, minutes = self._step(bar)
            facts = [
                (self.tr("Takes"), show(minutes, "minutes")),
                *self._span(entry, bar.start, bar.end),
            ]
        return bar_tooltip(title, facts, bar.pinned, self.problems(bar) if bar.flagged else [])

    def of_lot(self, entry: int) -> list[Fact]:
        view, runs = self.view, self.view.runs
        facts = self._span(entry, view.times.start[entry], view.times.end[entry])
        facts.append((self.tr("Run time"), show(runs.run_minutes[entry], "minutes")))
        if runs.changeover_minutes[entry]:
            facts.append((self.tr("Changeover"), show(runs.changeover_minutes[entry], "minutes")))
        if runs.changeover_cost[entry]:
            facts.append((self.tr("Changeover cost"), show(runs.changeover_cost[entry], "cost")))
        if runs.production_cost[entry]:
            facts.append((self.tr("Production cost"), show(runs.production_cost[entry], "cost")))
        return facts

    def of_test_load(self, entry: int) -> list[Fact]:
        view, load = self.view, self.view.plan.tests[entry]
        i, t = view.problem.item_index[load.item], view.problem.period_index[load.period]
        slots = view.problem.cells.slots[i]
        return [
            (self.tr("Loaded at end of"), load.period),
            (self.tr("Slots"), number(slots)),
            (self.tr("Empty slots"), number(round(max(slots - load.quantity, 0), 2))),
            (self.tr("Left untested"), number(round(view.judged.untested[i, t], 2))),
        ]

    def of_item(self, item: str) -> list[Fact]:
        view, i = self.view, self.view.problem.item_index[item]
        return [
            (self.tr("Opening stock"), number(view.problem.stocking.initial[i])),
            (self.tr("Demand"), number(view.problem.stocking.demand[i].sum())),
            (self.tr("Planned"), number(view.judged.made[i].sum())),
            (self.tr("Closing stock"), number(round(view.judged.stock[i, -1], 2))),
        ]

    def of_plan(self) -> list[Fact]:
        found = figures(self.view.plant, self.view.judged)
        costs = (each for each in found if each.unit == "cost" and each.value and not each.headline)
        return [(say(each.label), show(each.value, each.unit)) for each in costs]

    def covered_by(self, entry: int) -> list[Fact]:
        shares, spare = cover(self.view.plant, self.view.judged, self.view.times, entry)
        facts = [
            (
                share.period or self.tr("Owed at the start"),
                (self.tr("{units}, late") if share.late else "{units}").format(
                    units=number(share.units)
                ),
            )
            for share in shares[:MOST_SHARES]
        ]
        if later := sum(share.units for share in shares[MOST_SHARES:]):
            facts.append((self.tr("Later periods"), number(later)))
        return facts + ([(self.tr("Left in stock"), number(spare))] if spare else [])

    def problems(self, bar: Bar) -> list[str]:
        """The broken rules that concern a lot's or a test load's bar."""
        plan, findings = self.view.plan, self.view.judged.findings
        about: set[tuple[object, ...]]
        if bar.style == "test":
            about = {(None, plan.tests[bar.entry].period, bar.item, None)}
        else:
            lot = plan.lots[bar.entry]
            slot = lot.machine, lot.period
            about = {(*slot, None, None), (*slot, lot.item, bar.entry)}
        return [
            say(f.message)
            for f in findings
            if f.severity == "broken" and (f.machine, f.period, f.item, f.entry) in about
        ]

    def _step(self, bar: Bar) -> tuple[str, float]:
        """The title and the minutes of a changeover, a wait or a tank's bar."""
        view, runs, entry = self.view, self.view.runs, bar.entry
        syrup = view.plant.items[runs.item[entry]].syrup
        if bar.style == "tank":
            title = self.tr("Tank: {amount} of {syrup} for {item}")
            minutes = runs.run_minutes[entry]
        elif bar.style == "wait":
            title = self.tr("The line waits for its tank of {syrup}")
            minutes = runs.tank_minutes[entry] - runs.line_minutes[entry]
        elif view.chart.rows[bar.row].minor:
            title, minutes = self.tr("Tank prepared for {syrup}"), runs.tank_minutes[entry]
        elif runs.before[entry] < 0:
            title, minutes = self.tr("Set up for {item}"), runs.line_minutes[entry]
        else:
            title, minutes = self.tr("Changeover: {before} to {item}"), runs.line_minutes[entry]
        before, amount = view.problem.items[runs.before[entry]], number(bar.amount or 0)
        return title.format(item=bar.item, syrup=syrup, before=before, amount=amount), minutes

    def _span(self, entry: int, start: float, end: float) -> list[Fact]:
        return [
            (self.tr("Start"), self._when(entry, start)),
            (self.tr("End"), self._when(entry, end)),
        ]

    def _when(self, entry: int, position: float) -> str:
        view = self.view
        if position > view.chart.end + 1:
            return self.tr("long after the last period")
        if view.times.origin is not None:
            return show(clock_time(view.times.origin, position))
        into = position - view.times.period_starts[view.runs.period[entry]]
        return self.tr("minute {minute}").format(minute=number(round(into, 1)))
