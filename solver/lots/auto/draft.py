"""A lot plan by position rather than by name, which the builders and models work on."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats
from solver.changeovers import UNPREPARED
from solver.lots.auto.traits import Traits
from solver.lots.plan import LotPlan
from solver.lots.problem import LotsProblem


class Entry(NamedTuple):
    item: int
    quantity: float
    pinned: bool = False


@dataclass(eq=False)
class Draft:
    lots: list[list[list[Entry]]]  # Machine by period, in running order.
    bought: Floats
    tested: Floats | None = None  # None: test loads follow the lots.

    @classmethod
    def empty(cls, problem: LotsProblem) -> "Draft":
        machines, items, periods = problem.shape
        return cls([[[] for _ in range(periods)] for _ in range(machines)], np.zeros(items))

    @classmethod
    def of(cls, problem: LotsProblem, plan: LotPlan) -> "Draft":
        """Every name in the plan must be the plant's."""
        draft, items, periods = cls.empty(problem), problem.item_index, problem.period_index
        for lot in plan.lots:
            entry = Entry(items[lot.item], lot.quantity, lot.pinned)
            draft.lots[problem.machine_index[lot.machine]][periods[lot.period]].append(entry)
        draft.tested = np.zeros_like(problem.stocking.demand)
        for load in plan.tests:
            draft.tested[items[load.item], periods[load.period]] += load.quantity
        for purchase in plan.bought:
            draft.bought[items[purchase.item]] += purchase.quantity
        return draft

    def copy(self) -> "Draft":
        lots = [[list(entries) for entries in machine] for machine in self.lots]
        return Draft(lots, self.bought.copy(), None if self.tested is None else self.tested.copy())

    def entries(self) -> Iterator[tuple[int, int, Entry]]:
        for m, machine in enumerate(self.lots):
            for t, entries in enumerate(machine):
                for entry in entries:
                    yield m, t, entry

    def state_before(self, problem: LotsProblem, m: int, t: int) -> int:
        """The item that a machine is set up for as a period begins."""
        if t and not problem.carry_over:
            return UNPREPARED
        for entries in reversed(self.lots[m][:t]):
            if entries:
                return entries[-1].item
        return int(problem.initial_item[m])

    def made(self, problem: LotsProblem) -> Floats:
        made = np.zeros_like(problem.stocking.demand)
        for _, t, entry in self.entries():
            made[entry.item, t] += entry.quantity
        return made

    def stock(self, problem: LotsProblem) -> Floats:
        stocking, tested = problem.stocking, 0 if self.tested is None else self.tested
        finished = np.where(problem.cells.present[:, None], tested, self.made(problem))
        opening = (stocking.initial + self.bought)[:, None]
        return opening + np.cumsum(finished - stocking.demand, axis=1)

    def minutes(self, problem: LotsProblem) -> Floats:
        used = np.zeros_like(problem.capacity)
        for m, machine in enumerate(self.lots):
            change, rate = problem.change_on(m), problem.making.time_per_unit[m]
            for t, entries in enumerate(machine):
                before = self.state_before(problem, m, t) if entries else UNPREPARED
                for item, quantity, _ in entries:
                    used[m, t] += change(before, item, t)[0] + quantity * rate[item]
                    before = item
        return used


def split_run(traits: Traits, m: int, item: int, units: float, changes: list[bool]) -> list[float]:
    """Share units evenly between lots, of which `changes` says whether each changes the item.

    Lots are added while Max lot or the tank calls for more.
    """
    most = float(traits.most[m, item])
    if len(changes) == 1 and units <= most + 1e-6:
        return [units]
    count = max(len(changes), math.ceil((units - 1e-6) / most) if most > 0 else 1)
    floors = [(traits.smallest if change else traits.least)[m, item] for change in changes]
    floors += [traits.least[m, item]] * (count - len(floors))
    sizes = [0.0] * count
    for done, n in enumerate(sorted(range(count), key=lambda n: -floors[n])):
        share = max(float(floors[n]), float(traits.round_up(units / (count - done))))
        sizes[n] = min(share, units)
        units -= sizes[n]
    return sizes
