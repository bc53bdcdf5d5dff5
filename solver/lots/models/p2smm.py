"""P2SMM (Ferreira, Morabito and Rangel, 2009): each line draws its syrup from a tank of its own.

Equation numbers are those of Ferreira, Almada-Lobo and Morabito.
"""

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise

import mip

from solver.changeovers import UNPREPARED
from solver.lots.models.micro_periods import MicroPeriod, MicroPeriods

NO_SYRUP = -1


class LinesAlone(MicroPeriods):
    """P1SMM: the lines with their batch sizes, as if the tanks were always ready and free."""

    def parts(self) -> list[Callable[[], None]]:
        return [*self.line_parts(), self.fit_capacity, self.balance_stocks]

    def line_parts(self) -> list[Callable[[], None]]:
        return [
            self.add_micro_periods,  # (12)
            self.add_changeovers,  # Their costs in (1).
            self.link_changeovers,  # (13)
            self.change_once,
            self.require_setups,  # (11)
            self.require_min_lots,
            self.add_batches,
        ]

    def change_once(self) -> None:
        """(14)"""
        for micro in self.micro_periods:
            self.add_limit([change for into in micro.into.values() for change in into.values()], 1)

    def add_batches(self) -> None:
        self.batches: list[tuple[MicroPeriod, dict[int, mip.Var]]] = []  # yᴵ by syrup.
        for (m, _), micros in self.within.items():
            drinks = defaultdict(list)  # γ
            for item in micros[0].quantity:
                if self.problem.making.has_tank[m, item]:
                    drinks[int(self.problem.syrups.of_item[item])].append(item)
            own = [
                {syrup: self._add_batch(micro, syrup, items) for syrup, items in drinks.items()}
                for micro in micros
            ]
            self.batches += zip(micros, own, strict=True)
            # A lot that needs no tank may come between two batches, and (4) would forbid that.
            if drinks and sum(map(len, drinks.values())) == len(micros[0].quantity):
                for earlier, later in pairwise(own):
                    self.model += mip.xsum(earlier.values()) >= mip.xsum(later.values())  # (4)

    def _add_batch(self, micro: MicroPeriod, syrup: int, items: list[int]) -> mip.Var:
        batch = self.add_setup(micro.name("batch", syrup), micro.slot)
        least = self.problem.making.least[micro.slot[0]].tolist()
        # (2) and (3), in shares of a batch, since each drink has its own largest lot.
        fills = [micro.quantity[i] / micro.largest[i] for i in items if micro.largest[i]]
        self.model += mip.xsum(fills) <= batch
        if all(least[i] for i in items):
            self.model += mip.xsum(micro.quantity[i] / least[i] for i in items) >= batch
        else:
            for i in items:
                self.model += micro.quantity[i] >= least[i] * (batch + micro.state[i] - 1)
        # Not printed: a batch is for the line's own item, and a change of item needs a batch.
        self.model += batch <= mip.xsum(micro.state[i] for i in items)
        self.model += batch >= mip.xsum(micro.switches_to(i) for i in items)
        return batch


class P2smm(LinesAlone):
    def parts(self) -> list[Callable[[], None]]:
        return [
            *self.line_parts(),
            self.synchronise_tanks,
            self.fit_capacity,  # (9)
            self.balance_stocks,  # (8)
        ]

    def synchronise_tanks(self) -> None:
        for micro, batches in self.batches:
            if not batches:
                continue
            minutes, cost = self._change_tank(micro, batches)
            wait = self.model.add_var(micro.name("wait"))  # v
            self.model += wait >= minutes - mip.xsum(micro.minutes)  # (10)
            micro.minutes.append(wait)
            # The paper adds the tank's cost to the line's. The larger of them works like the wait.
            if self.problem.larger_cost:
                cost -= self._line_cost(micro)
            self.model += self.model.add_var(micro.name("tank_cost"), obj=1) >= cost

    def _change_tank(
        self, micro: MicroPeriod, batches: dict[int, mip.Var]
    ) -> tuple[mip.LinExpr, mip.LinExpr]:
        """The minutes and the cost of zᴵ."""
        syrups = self.problem.syrups
        held = defaultdict(list)
        for item, was in micro.before.items():
            held[NO_SYRUP if item == UNPREPARED else int(syrups.of_item[item])].append(was)
        changes, minutes, cost = [], [], []
        for before, states in held.items():
            for syrup, batch in batches.items():
                change = self.model.add_var(micro.name("tank_change", before, syrup))
                # (6) reads the last syrup from the line. Stated everywhere, it implies (5).
                self.model += change >= mip.xsum(states) + batch - 1
                at = syrup if before == NO_SYRUP else before, syrup
                changes.append(change)
                minutes.append(float(syrups.minutes[at]) * change)
                cost.append(float(syrups.cost[at]) * change)
        self.add_limit(changes, 1)  # (7)
        return mip.xsum(minutes), mip.xsum(cost)

    def _line_cost(self, micro: MicroPeriod) -> mip.LinExpr:
        machine, period = micro.slot
        return mip.xsum(
            cost * change
            for item, into in micro.into.items()
            for cost, change in zip(
                self.problem.change(machine, list(into), item, period).line_cost.tolist(),
                into.values(),
                strict=True,
            )
        )
