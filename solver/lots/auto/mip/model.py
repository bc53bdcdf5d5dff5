"""What every model of `auto` shares: slots supply units, and `stock` accounts for them.

A slot is one machine in one period. `sequence`, `walk` and `relaxed` are three ways to model one.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solver.changeovers import UNPREPARED
from solver.lots.auto.draft import Draft, Entry
from solver.lots.auto.mip.linear import Linear, Terms, Value, read
from solver.lots.auto.traits import Traits

State = dict[int, Value]  # For each item that a machine may be set up for: whether it is.
Reader = Callable[[Sequence[float]], list[Entry]]


class Supply(NamedTuple):
    units: Value
    runs: Value  # Whether the slot makes the item at all.


@dataclass
class Slot:
    machine: int
    period: int
    state: State  # As the period begins; the slot's model leaves here how it ends.
    minutes: Terms = field(default_factory=list)
    lots: Terms = field(default_factory=list)


class LotModel(Linear):
    """With `may_be_short`, demand that must be met may be missed; `shortage` sums by how much."""

    def __init__(
        self, traits: Traits, base: Draft, solver: str, seed: int, may_be_short: bool = False
    ) -> None:
        super().__init__(solver, seed)
        self.traits, self.problem = traits, traits.problem
        self.base = base
        self.base_stock = base.stock(self.problem)
        self.may_be_short = may_be_short
        self.whole_units = self.problem.whole_units
        self.worthwhile = traits.worthwhile(may_be_short)
        self.cost: Terms = []
        self.shortage: Terms = []
        self.supply: dict[tuple[int, int], list[Supply]] = defaultdict(list)
        self.tested: dict[tuple[int, int], Value] = {}
        self.bought: dict[int, Value] = {}
        self.readers: dict[tuple[int, int], Reader] = {}

    def add_slots(self, fill: Callable[[Slot], Reader | None]) -> None:
        problem = self.problem
        for m in range(len(problem.machines)):
            state: State = {int(problem.initial_item[m]): 1.0}
            for t in range(len(problem.periods)):
                slot = Slot(m, t, state)
                if reader := fill(slot):
                    self.readers[m, t] = reader
                self.at_most(slot.minutes, problem.capacity[m, t])
                self.at_most(slot.lots, problem.max_lots)
                state = slot.state if problem.carry_over else {UNPREPARED: 1.0}

    def units(self, start: float = 0.0, most: float = np.inf, least: float = 0.0) -> Value:
        if self.whole_units:
            return self.whole(most, round(start), least)
        return self.real(most, least)

    def charge(self, slot: Slot, times: Value, minutes: float, cost: float) -> None:
        """Lots that each follow a changeover of those minutes and that cost."""
        slot.minutes.append((minutes, times))
        slot.lots.append((1.0, times))
        self.cost.append((cost, times))

    def make(self, slot: Slot, item: int, units: Value, runs: Value) -> None:
        making, m, t = self.problem.making, slot.machine, slot.period
        slot.minutes.append((making.time_per_unit[m, item], units))
        self.cost.append((making.unit_cost[m, item, t], units))
        self.supply[item, t].append(Supply(units, runs))

    def most_units(self, slot: Slot, item: int) -> float:
        """No best plan makes more in the slot, unless the minimums of its lots add up to more."""
        m, t = slot.machine, slot.period
        rate = self.problem.making.time_per_unit[m, item]
        fits = self.problem.capacity[m, t] / rate if rate else np.inf
        return float(min(fits, self.worthwhile[item, t]))

    def most_lots(self, slot: Slot, item: int) -> float:
        most = self.traits.most[slot.machine, item]
        needed = np.ceil(self.most_units(slot, item) / most) if most > 0 else 1
        return float(min(max(needed, 1), self.problem.max_lots))

    def limit_units(
        self, slot: Slot, item: int, units: Value, runs: Value, changes: Terms, repeats: Terms
    ) -> None:
        """Tie a quantity to its lots: those that change the item, and those that repeat it."""
        at = slot.machine, item
        smallest, least, most = (
            x[at] for x in (self.traits.smallest, self.traits.least, self.traits.most)
        )
        floor = [(-smallest * f, v) for f, v in changes] + [(-least * f, v) for f, v in repeats]
        if smallest:
            self.at_least([(1.0, units), *floor], 0)
        if most < np.inf:
            self.at_most([(1.0, units), *((-most * f, v) for f, v in changes + repeats)], 0)
        self.at_most([(1.0, units), (-self.most_units(slot, item), runs), *floor], 0)

    def draft(self, solution: Sequence[float]) -> Draft:
        draft = self.base.copy()
        for (m, t), reader in self.readers.items():
            draft.lots[m][t] = reader(solution)
        if draft.tested is None:
            draft.tested = np.zeros_like(self.problem.stocking.demand)
        for at, units in self.tested.items():
            draft.tested[at] = read(units, solution)
        for item, units in self.bought.items():
            draft.bought[item] = read(units, solution)
        return draft

    def read_units(self, units: Value, solution: Sequence[float]) -> float:
        found = max(0.0, read(units, solution))
        return float(round(found)) if self.whole_units else found
