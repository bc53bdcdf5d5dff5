"""The frame of the general lot-sizing and scheduling problem (Fleischmann and Meyr, 1997).

Each period is cut into micro-periods of free length. In each, a machine is set up for one item and
makes at most one lot. "B" marks an equation of the burn-in paper, "S" one of the soft-drinks paper.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any

import mip
import numpy as np

from solver.changeovers import UNPREPARED
from solver.lots.models.formulation import Formulation, Slot, Values
from solver.lots.models.micro_period_count import default_count, sufficient_count


@dataclass
class MicroPeriod:
    slot: Slot
    position: int  # Within its period.
    before: dict[int, Any]  # The previous micro-period's `state`, or the constant 1.
    state: dict[int, mip.Var] = field(default_factory=dict)  # x in B, y in S.
    quantity: dict[int, mip.Var] = field(default_factory=dict)  # q in B, x in S.
    largest: dict[int, float] = field(default_factory=dict)
    into: dict[int, dict[int, mip.Var]] = field(default_factory=dict)  # y in B, z in S: [to][from].
    minutes: list[mip.LinExpr] = field(default_factory=list)  # All that is not production.

    def name(self, what: str, *positions: int) -> str:
        """As a model file shows it: machine, period, micro-period, then items; u is unprepared."""
        parts = (*self.slot, self.position, *positions)
        return "_".join([what, *("u" if part == UNPREPARED else str(part) for part in parts)])

    def switches_to(self, item: int) -> mip.LinExpr:
        return mip.xsum(change for before, change in self.into[item].items() if before != item)


class MicroPeriods(Formulation):
    """When `tight`, it also states the changeovers as flows."""

    @cached_property
    def counts(self) -> list[int]:
        """By machine: its micro-periods in each period."""
        problem, asked = self.problem, self.options.micro_periods
        return [
            int(min(asked or default_count(problem, m), problem.max_lots))
            for m in range(len(problem.machines))
        ]

    @property
    def micro_periods(self) -> list[MicroPeriod]:
        return [micro for micros in self.within.values() for micro in micros]

    def allows_every_plan(self) -> bool:
        return all(n >= sufficient_count(self.problem, m) for m, n in enumerate(self.counts))

    def add_micro_periods(self) -> None:
        """One state in each (B10, S12, S21), and its quantities."""
        problem = self.problem
        changes = (problem.making.eligible.sum(axis=1) + 2) ** 2 @ self.counts
        self.refuse_if_too_large(int(changes) * len(problem.periods))
        self.within: dict[Slot, list[MicroPeriod]] = defaultdict(list)
        state: dict[int, dict[int, Any]] = {}
        for m, t in self.slots:
            if t == 0 or not problem.carry_over:
                state[m] = {int(problem.initial_item[m]) if t == 0 else UNPREPARED: 1}
            largest = {item: self.largest_lot(m, item, t) for item in self.items_on(m)}
            for position in range(self.counts[m]):
                micro = MicroPeriod((m, t), position, state[m], largest=largest)
                self._add_states(micro)
                self.within[m, t].append(micro)
                state[m] = micro.state

    def _add_states(self, micro: MicroPeriod) -> None:
        for item in micro.largest | micro.before:
            micro.state[item] = self.add_setup(micro.name("state", item), micro.slot)
            if item in micro.largest:
                name, largest = micro.name("make", item), micro.largest[item]
                micro.quantity[item] = self.add_quantity(name, micro.slot, item, largest)
            else:
                # Unlike the papers' machines, ours may stay as they started and make nothing.
                self.model += micro.state[item] <= micro.before[item]
        self.model += mip.xsum(micro.state.values()) == 1

    def add_changeovers(self, with_tank: bool = False) -> None:
        """Each at the line's time and cost, or at those of line and tank together."""
        for (m, t), micros in self.within.items():
            states = list(micros[0].state)
            change = self.problem.change(m, np.array(states)[:, None], np.array(states), t)
            minutes = (change.minutes if with_tank else change.line_minutes).tolist()
            cost = (change.cost if with_tank else change.line_cost).tolist()
            at = {state: position for position, state in enumerate(states)}
            for micro in micros:
                for item in micro.quantity:
                    micro.into[item] = {}
                    for before in micro.before:
                        a, b = at[before], at[item]
                        name = micro.name("change", before, item)
                        micro.into[item][before] = self.model.add_var(name, obj=cost[a][b])
                        if minutes[a][b]:
                            micro.minutes.append(minutes[a][b] * micro.into[item][before])

    def link_changeovers(self) -> None:
        for micro in self.micro_periods:
            (self.link_by_flow if self.tight else self.link_by_pairs)(micro)

    def link_by_pairs(self, micro: MicroPeriod) -> None:
        """B11, S13, S23"""
        for item, changes in micro.into.items():
            for before, change in changes.items():
                self.model += change >= micro.before[before] + micro.state[item] - 1

    def link_by_flow(self, micro: MicroPeriod) -> None:
        """S26, S27"""
        for item, changes in micro.into.items():
            self.model += mip.xsum(changes.values()) == micro.state[item]
        for before, was in micro.before.items():
            stays = 0 if before in micro.into else micro.state[before]
            self.model += mip.xsum(into[before] for into in micro.into.values()) + stays == was

    def require_min_lots(self) -> None:
        """B7"""
        for micro in self.micro_periods:
            for item, quantity in micro.quantity.items():
                if min_lot := float(self.problem.making.min_lot[micro.slot[0], item]):
                    starts = micro.state[item] - micro.before.get(item, 0)
                    starts = micro.switches_to(item) if self.tight else starts
                    self.model += quantity >= min_lot * starts

    def require_setups(self) -> None:
        """B6, S11"""
        for micro in self.micro_periods:
            for item, quantity in micro.quantity.items():
                self.model += quantity <= micro.largest[item] * micro.state[item]

    def fit_capacity(self) -> None:
        """B5, S9, S20"""
        for (m, t), micros in self.within.items():
            time_per_unit = self.problem.making.time_per_unit[m].tolist()
            minutes = [term for micro in micros for term in micro.minutes]
            minutes += [time_per_unit[i] * q for micro in micros for i, q in micro.quantity.items()]
            self.limit_minutes((m, t), minutes)

    def tighten(self) -> None:
        """Otherwise a relaxed machine is a little set up for everything, and never changes over."""
        for (m, t), (first, *rest) in self.within.items():
            for item in first.quantity:
                switches = [micro.switches_to(item) for micro in rest]
                made = mip.xsum(micro.quantity[item] for micro in (first, *rest))
                self.stocks.tie_to_setups(item, t, made, first.state[item] + mip.xsum(switches))
                if np.isinf(self.problem.making.most[m, item]):  # One lot can hold a whole run.
                    for micro, switch in zip(rest, switches, strict=True):
                        self.model += micro.quantity[item] <= micro.largest[item] * switch
            if np.isinf(self.problem.making.most[m]).all():
                # Idle micro-periods go last, or one plan would be many solutions.
                busy = [mip.xsum(map(micro.switches_to, micro.quantity)) for micro in rest]
                for earlier, later in pairwise(busy if first.quantity else ()):
                    self.model += earlier >= later

    def lots(self, values: Values, machine: int, period: int) -> Iterator[tuple[int, float]]:
        """Neighbouring micro-periods of one item make one lot, unless each is a batch."""
        making = self.problem.making
        runs: list[tuple[int, float]] = []
        for micro in self.within[machine, period]:
            item, before = _chosen(micro.state, values), _chosen(micro.before, values)
            if item not in micro.quantity:
                continue
            quantity = max(values[micro.quantity[item].idx], 0)
            if item == before and quantity < 1e-5:
                continue
            joins = runs and item == before and not making.has_tank[machine, item]
            if joins and runs[-1][1] + quantity <= making.most[machine, item]:
                quantity += runs.pop()[1]
            runs.append((item, quantity))
        return iter(runs)


def _chosen(states: dict[int, Any], values: Values) -> int:
    if len(states) == 1:
        return next(iter(states))
    return max(states, key=lambda state: values[states[state].idx])
