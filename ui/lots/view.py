"""A judged plan as the board shows it, and what a place on its chart means."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from solver.calendar import WorkingTime
from solver.lots.chart import chart_along, chart_rows, slot_after
from solver.lots.edits import Place
from solver.lots.evaluation import LotsEvaluation
from solver.lots.problem import lots_problem
from solver.lots.timeline import timeline
from solver.plant import Plant


class Picked(NamedTuple):
    """The selection, as positions in the plan. Lots are in order of time."""

    lots: Sequence[int] = ()
    tests: Sequence[int] = ()


class LotsView:
    def __init__(self, plant: Plant, judged: LotsEvaluation) -> None:
        self.plant = plant
        self.judged = judged
        self.plan = judged.plan
        self.runs = judged.runs
        self.problem = lots_problem(plant)
        self.rows = chart_rows(plant)
        self.times = timeline(plant, judged)
        self.chart = chart_along(plant, judged, self.times)

    def period_at(self, position: float) -> int:
        return max(int(np.searchsorted(self.times.period_starts, position, "right")) - 1, 0)

    def cell_at(self, row: int) -> str | None:
        """The item whose test cell is in a row."""
        return next((item for item, at in self.rows.of_cell.items() if at == row), None)

    def tested_period_at(self, position: float) -> int:
        """The period whose load is in the test cell at a position."""
        last = len(self.problem.periods) - 1
        beyond = position >= slot_after(self.times, last)[0]
        return last if beyond else max(self.period_at(position) - 1, 0)

    def in_time_order(self, entries: Collection[int]) -> list[int]:
        start, period = self.times.changeover_start, self.runs.period
        return sorted(entries, key=lambda entry: (period[entry], start[entry], entry))

    def lots_in(self, machine: int, period: int, leaving: Collection[int] = ()) -> list[int]:
        """In running order."""
        runs = self.runs
        found = np.flatnonzero((runs.machine == machine) & (runs.period == period))
        return [entry for entry in found.tolist() if entry not in leaving]

    def place(self, machine: int, period: int, after: int | None = None) -> Place:
        return Place(self.problem.machines[machine], self.problem.periods[period], after)

    def place_at(self, machine: int, position: float, leaving: Collection[int] = ()) -> Place:
        period = self.period_at(position)
        lots = self.lots_in(machine, period, leaving)
        middles = (self.times.changeover_start[lots] + self.times.end[lots]) / 2
        return self.place(machine, period, int((middles < position).sum()))

    def machines_for(self, entries: Sequence[int]) -> list[int]:
        """Those that can make all of these lots."""
        eligible = self.problem.making.eligible[:, self.runs.item[list(entries)]]
        return np.flatnonzero(eligible.all(axis=1)).tolist()

    def calendar(self, entry: int) -> WorkingTime:
        return self.times.working[self.runs.machine[entry]][self.runs.period[entry]]

    def time_per_unit(self, entry: int) -> float:
        return self.problem.making.time_per_unit[self.runs.machine[entry], self.runs.item[entry]]

    def units_by(self, entry: int, position: float) -> float:
        """What a lot would have made by a position, if it ran on."""
        calendar, each = self.calendar(entry), self.time_per_unit(entry)
        worked = calendar.worked_by(position) - calendar.worked_by(self.times.start[entry])
        return float(worked / each) if each > 0 else 0.0

    def end_with(self, entry: int, quantity: float) -> float:
        calendar = self.calendar(entry)
        begun = calendar.worked_by(self.times.start[entry])
        return float(calendar.position(begun + quantity * self.time_per_unit(entry), ending=True))

    def units_that_fill(self, entry: int) -> float:
        """The quantity with which a lot's machine would have no minutes to spare, nor be over."""
        slot = self.runs.machine[entry], self.runs.period[entry]
        used = self.judged.used_minutes[slot]
        spare = self.problem.capacity[slot] - used
        units = float(self.runs.quantity[entry] + spare / self.time_per_unit(entry))
        return float(np.floor(units + 1e-9)) if self.problem.whole_units else units

    def suggested_quantity(self, item: str, machine: str, period: str) -> float:
        """What is owed in the period, or else its demand, within the lot limits."""
        problem, making = self.problem, self.problem.making
        i, t = problem.item_index[item], problem.period_index[period]
        at = problem.machine_index[machine], i
        wanted = max(-self.judged.stock[i, t], 0) or problem.stocking.demand[i, t] or 1.0
        least = max(making.min_lot[at], making.least[at])
        if problem.whole_units:
            return float(min(math.ceil(max(wanted, least)), np.floor(making.most[at])))
        return float(min(max(wanted, least), making.most[at]))

    def find_again(self, old: "LotsView", picked: Picked) -> Picked:
        """The same lots and loads in this plan, which came from an undo or the optimiser."""
        wanted = [old.plan.lots[entry] for entry in picked.lots]
        items = {lot.item for lot in wanted}
        alike: dict[tuple[str, str, str], list[int]] = {}
        for entry, lot in enumerate(self.plan.lots if items else ()):
            if lot.item in items:
                alike.setdefault((lot.machine, lot.period, lot.item), []).append(entry)
        lots = []
        for was, lot in zip(picked.lots, wanted, strict=True):
            if found := alike.get((lot.machine, lot.period, lot.item)):
                lots.append(found.pop(found.index(was) if was in found else 0))
        loads = {(old.plan.tests[n].item, old.plan.tests[n].period) for n in picked.tests}
        tests = [n for n, load in enumerate(self.plan.tests) if (load.item, load.period) in loads]
        return Picked(lots, tests)
