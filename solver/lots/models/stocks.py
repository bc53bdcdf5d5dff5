"""The stock side of a model: what becomes of the units once a machine has made them.

The papers' balances are Toledo's (2), the burn-in paper's (2) to (4), (8) and (9), and the
soft-drinks paper's (8). Safety stock, buy-in and the warehouse extend them to the full rules.

`auto` has its own in `auto/mip/stock.py`, which holds part of a plan fixed and names no variable.
These stay as printed, so that a saved model can be read beside its paper.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

import mip

from solver.lots.plan import Purchase, TestLoad
from solver.lots.problem import LotsProblem

At = tuple[int, int]  # An item and a period.


def tidy(quantity: float) -> float:
    """Without the solver's rounding noise."""
    nearest = round(quantity)
    return float(nearest) if abs(quantity - nearest) < 1e-5 else round(quantity, 8)


class Stocks:
    def __init__(self, model: mip.Model, problem: LotsProblem, may_fall_short: bool) -> None:
        self.model = model
        self.problem = problem
        self.may_owe = problem.stocking.may_owe | may_fall_short
        self.unit_type = mip.INTEGER if problem.whole_units else mip.CONTINUOUS
        self.periods = range(len(problem.periods))
        self.on_hand: dict[At, mip.Var] = {}  # I⁺
        self.owed: dict[At, mip.Var] = {}  # I⁻
        self.short: list[mip.Var] = []  # What is owed of demand that must be met.
        self.untested: dict[At, mip.Var] = {}  # I in the burn-in paper.
        self.tested: dict[At, mip.Var] = {}  # qc
        self.bought: dict[int, mip.Var] = {}

    def most_useful(self, item: int, period: int) -> float:
        """No cost is negative, so nothing is gained by making more than this from `period` on."""
        stocking = self.problem.stocking
        need = stocking.demand[item].sum() - stocking.initial[item]
        if period > 0 and not self.may_owe[item]:
            need = min(need, stocking.demand[item, period:].sum())
        return max(0.0, float(need + stocking.safety[item]))

    def tie_to_setups(self, item: int, period: int, made: mip.LinExpr, setups: mip.LinExpr) -> None:
        """A cut: what a machine makes beyond one period's outflow must show in the stocks."""
        stocking, cells = self.problem.stocking, self.problem.cells
        if cells.present[item]:
            outflow, stocks = cells.slots[item], self.untested[item, period]
        else:
            arrears = max(-stocking.initial[item], 0) if period == 0 else 0
            outflow = stocking.demand[item, period] + arrears
            stocks = self.on_hand[item, period] + self.owed.get((item, period - 1), 0)
        self.model += made <= float(outflow) * setups + stocks

    def balance(self, made: Mapping[At, Sequence[mip.Var]]) -> None:
        problem = self.problem
        for item in range(len(problem.items)):
            if problem.stocking.may_buy[item]:
                self.add_purchase(item)
            finished = [mip.xsum(made.get((item, t), ())) for t in self.periods]
            if problem.cells.present[item]:
                finished = self._test(item, finished)
                self._test_no_more_than_needed(item, finished)
            self._meet_demand(item, finished)
            if problem.stocking.safety[item] and problem.stocking.safety_cost[item]:
                self._keep_safety_stock(item)
        self._fit_store(self.on_hand, problem.warehouse)
        self._fit_store(self.untested, problem.untested_store)  # (4)
        self.add_limit(list(self.tested.values()), problem.tested_store)  # (3)

    def add_purchase(self, item: int) -> mip.Var:
        cost = self.problem.stocking.buy_in_cost[item]
        self.bought[item] = self._variable(f"bought_{item}", cost)
        return self.bought[item]

    def add_limit(self, terms: Sequence[mip.LinExpr], limit: float) -> None:
        if terms and math.isfinite(limit):
            self.model += mip.xsum(terms) <= float(limit)

    def test_loads(self, values: Sequence[float]) -> tuple[TestLoad, ...]:
        return tuple(
            TestLoad(self.problem.items[item], self.problem.periods[t], units)
            for (item, t), load in self.tested.items()
            if (units := tidy(values[load.idx]))
        )

    def purchases(self, values: Sequence[float]) -> tuple[Purchase, ...]:
        return tuple(
            Purchase(self.problem.items[item], units)
            for item, purchase in self.bought.items()
            if (units := tidy(values[purchase.idx]))
        )

    def _variable(self, name: str, cost: float = 0.0, kind: str = mip.CONTINUOUS) -> mip.Var:
        return self.model.add_var(name, obj=float(cost), var_type=kind)

    def _test(self, item: int, made: Sequence[mip.LinExpr]) -> list[mip.Var]:
        cells = self.problem.cells
        before = float(cells.untested[item])
        for t in self.periods:
            load = self._variable(f"tested_{item}_{t}", kind=self.unit_type)
            left = self._variable(f"untested_{item}_{t}", cells.holding_cost[item])
            empty = self._variable(f"empty_{item}_{t}", cells.empty_slot_cost[item])  # qf
            self.model += made[t] + before - left == load  # (2)
            self.model += load + empty == float(cells.slots[item])  # (8)
            self.tested[item, t], self.untested[item, t] = load, left
            before = left
        return [self.tested[item, t] for t in self.periods]

    def _test_no_more_than_needed(self, item: int, loads: Sequence[mip.Var]) -> None:
        """(9) as an upper limit, since meeting demand supplies the lower one."""
        stocking = self.problem.stocking
        need = float(stocking.net_demand[item])
        supply = mip.xsum(loads) + self.bought.get(item, 0)
        if item in self.bought and stocking.safety[item]:
            # Safety stock may be bought beyond the need, but then nothing at all is tested.
            beyond = self.model.add_var(f"buys_beyond_{item}", var_type=mip.BINARY)
            self.model += mip.xsum(loads) <= need * (1 - beyond)
            supply -= float(stocking.safety[item]) * beyond
        self.model += supply <= need

    def _meet_demand(self, item: int, finished: Sequence[mip.LinExpr]) -> None:
        stocking = self.problem.stocking
        before = self.bought.get(item, 0) + float(stocking.initial[item])
        for t in self.periods:
            net = self._variable(f"stock_{item}_{t}", stocking.holding_cost[item, t])
            self.on_hand[item, t] = net
            if self.may_owe[item]:
                owed = self._variable(f"owed_{item}_{t}", stocking.backlog_cost[item])
                self.owed[item, t] = owed
                net = net - owed
                if not stocking.may_owe[item]:
                    self.short.append(owed)
            self.model += finished[t] + before - net == float(stocking.demand[item, t])
            before = net

    def _keep_safety_stock(self, item: int) -> None:
        stocking = self.problem.stocking
        safety, cost = float(stocking.safety[item]), stocking.safety_cost[item]
        for t in self.periods:
            below = self._variable(f"below_safety_{item}_{t}", cost)
            self.model += below + self.on_hand[item, t] >= safety
            owing_and_holding = stocking.backlog_cost[item] + stocking.holding_cost[item, t]
            if self.may_owe[item] and cost > owing_and_holding:
                # It would pay to hold stock and owe at once, which no real stock can do.
                owes = self.model.add_var(f"owes_{item}_{t}", var_type=mip.BINARY)
                most = max(float(stocking.demand[item, : t + 1].sum() - stocking.initial[item]), 0)
                self.model += self.owed[item, t] <= most * owes
                self.model += below >= safety * owes

    def _fit_store(self, stocks: Mapping[At, mip.Var], limit: float) -> None:
        by_period = defaultdict(list)
        for (_, t), stock in stocks.items():
            by_period[t].append(stock)
        for held in by_period.values():
            self.add_limit(held, limit)
