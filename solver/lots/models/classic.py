"""Toledo's model of lot sizing on unrelated parallel machines (1998).

Equation numbers are those of Fernandes and Nascimento. Each period sets up afresh and the order of
lots is free, so one lot of an item on a machine in a period is all that any plan needs.
"""

from collections.abc import Callable, Iterator

import mip

from solver.lots.models.formulation import Formulation, Values
from solver.lots.models.stocks import tidy


class Classic(Formulation):
    def parts(self) -> list[Callable[[], None]]:
        return [self.add_lots, self.fit_capacity, self.require_setups, self.balance_stocks]

    def add_lots(self) -> None:
        """The variables (6), with their costs (1). Keys are machine, item and period."""
        making = self.problem.making
        self.refuse_if_too_large(2 * int(making.eligible.sum()) * len(self.problem.periods))
        self.setup: dict[tuple[int, int, int], mip.Var] = {}  # y
        self.quantity: dict[tuple[int, int, int], mip.Var] = {}  # x
        self.largest: dict[tuple[int, int, int], float] = {}
        for m, t in self.slots:
            for i in self.items_on(m):
                cost = 0 if self._prepared(m, i, t) else making.setup_cost[m, i, t]
                largest = self.largest_lot(m, i, t, self._setup_minutes(m, i, t))
                self.setup[m, i, t] = self.add_setup(f"setup_{m}_{i}_{t}", (m, t), cost)
                self.quantity[m, i, t] = self.add_quantity(f"make_{m}_{i}_{t}", (m, t), i, largest)
                self.largest[m, i, t] = largest

    def fit_capacity(self) -> None:
        """(3)"""
        time_per_unit = self.problem.making.time_per_unit.tolist()
        for m, t in self.slots:
            minutes = [
                time_per_unit[m][i] * self.quantity[m, i, t]
                + self._setup_minutes(m, i, t) * self.setup[m, i, t]
                for i in self.items_on(m)
            ]
            self.limit_minutes((m, t), minutes)
            self.add_limit(self.setups[m, t], self.problem.max_lots)

    def require_setups(self) -> None:
        """(4), and the minimum lot."""
        for (m, i, t), setup in self.setup.items():
            self.model += self.quantity[m, i, t] <= self.largest[m, i, t] * setup
            min_lot = float(self.problem.making.min_lot[m, i])
            if min_lot and not self._prepared(m, i, t):
                self.model += self.quantity[m, i, t] >= min_lot * setup

    def tighten(self) -> None:
        for (m, i, t), setup in self.setup.items():
            self.stocks.tie_to_setups(i, t, self.quantity[m, i, t], setup)

    def lots(self, values: Values, machine: int, period: int) -> Iterator[tuple[int, float]]:
        # The initial item saves its setup only by running first.
        for i in sorted(
            self.items_on(machine), key=lambda i: not self._prepared(machine, i, period)
        ):
            quantity = tidy(values[self.quantity[machine, i, period].idx])
            if quantity > 0 and values[self.setup[machine, i, period].idx] > 0.5:
                yield i, quantity

    def _prepared(self, machine: int, item: int, period: int) -> bool:
        return period == 0 and self.problem.initial_item[machine] == item

    def _setup_minutes(self, machine: int, item: int, period: int) -> float:
        if self._prepared(machine, item, period):
            return 0.0
        return float(self.problem.making.setup_time[machine, item])
