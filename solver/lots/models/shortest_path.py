"""Jans's shortest-path reformulation (2009), for unrelated machines, with bought-in opening stock.

Equation numbers are those of Fernandes and Nascimento. One unit of flow crosses each item's
periods. An arc from t to l makes, in t, the demand of t to l. The setups and the capacity (14) are
the classic model's, with x = Σ sd·zv.
"""

from collections.abc import Callable

import mip
import numpy as np

from solver.arrays import Floats
from solver.lots.models.classic import Classic


class ShortestPath(Classic):
    def parts(self) -> list[Callable[[], None]]:
        return [self.add_lots, self.fit_capacity, self.add_paths]

    def add_paths(self) -> None:
        _, items, periods = self.problem.shape
        self.refuse_if_too_large(len(self.setup) * (periods + 1) // 2)
        for item in range(items):
            demand = self._demand_after_initial_stock(item)
            leaving: list[list[mip.Var]] = [[] for _ in range(periods + 1)]
            arriving: list[list[mip.Var]] = [[] for _ in range(periods + 1)]
            for first, last, arc in self._lot_arcs(item, demand) + self._stock_arcs(item, demand):
                leaving[first].append(arc)
                arriving[last + 1].append(arc)
            # (10) and (11). The paper's (12) would forbid buying in all of the demand.
            for t in range(periods):
                self.model += mip.xsum(leaving[t]) - mip.xsum(arriving[t]) == int(t == 0)

    def _demand_after_initial_stock(self, item: int) -> Floats:
        """The paper has no initial stock, so it meets the earliest demand outside the network."""
        stocking = self.problem.stocking
        uncovered = np.cumsum(stocking.demand[item]) - stocking.initial[item]
        holding = float(np.maximum(-uncovered, 0) @ stocking.holding_cost[item])
        if holding:
            self.model.add_var(f"holds_initial_stock_{item}", lb=1, ub=1, obj=holding)
        return np.diff(np.maximum(uncovered, 0), prepend=0)

    def _spans(self, item: int, demand: Floats, first: int) -> list[tuple[int, float, float]]:
        """For each last period l: l, the demand sd, and the cost of holding it, as in (7), (8)."""
        waiting = np.append(0, np.cumsum(self.problem.stocking.holding_cost[item, first:-1]))
        units, holding = np.cumsum(demand[first:]), np.cumsum(demand[first:] * waiting)
        return list(zip(range(first, len(demand)), units.tolist(), holding.tolist(), strict=True))

    def _lot_arcs(self, item: int, demand: Floats) -> list[tuple[int, int, mip.Var]]:
        """zv"""
        arcs = []
        for m, t in self.slots:
            if (m, item, t) not in self.setup:
                continue
            own = [
                (last, units, self.model.add_var(f"covers_{m}_{item}_{t}_{last}", obj=holding))
                for last, units, holding in self._spans(item, demand, t)
                if units > 0
            ]
            self.model += mip.xsum(arc for *_, arc in own) <= self.setup[m, item, t]  # (13)
            self.model += mip.xsum(n * arc for _, n, arc in own) == self.quantity[m, item, t]
            arcs += [(t, last, arc) for last, _, arc in own]
        return arcs

    def _stock_arcs(self, item: int, demand: Floats) -> list[tuple[int, int, mip.Var]]:
        """w, and a free arc across each period without demand, which needs no setup."""
        # The other arcs of this kind are shut. They keep a row for demand that no machine makes.
        arcs = [
            (t, t, self.model.add_var(f"skips_{item}_{t}", ub=int(units == 0)))
            for t, units in enumerate(demand.tolist())
        ]
        if self.problem.stocking.may_buy[item]:
            own = [
                (last, units, self.model.add_var(f"buys_{item}_{last}", obj=holding))
                for last, units, holding in self._spans(item, demand, 0)
            ]
            self.model += mip.xsum(n * arc for _, n, arc in own) == self.stocks.add_purchase(item)
            arcs += [(0, last, arc) for last, _, arc in own]
        return arcs
