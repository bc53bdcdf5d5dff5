"""What the papers' models share: a python-mip model, its lots, and the way back to a plan."""

import math
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import mip

from solver.backend import new_model
from solver.lots.models.stocks import Stocks, tidy
from solver.lots.plan import Lot, LotPlan
from solver.lots.problem import LotsProblem
from solver.messages import InputError, Message
from solver.result import Options

Values = Sequence[float]  # A solution, indexed by `Var.idx`.
Slot = tuple[int, int]  # A machine and a period.

# Beyond this, building the model alone takes a minute and gigabytes.
MOST_VARIABLES = 1_000_000


class Formulation(ABC):
    """Every cost is its variable's objective coefficient, so the objective is the plan's cost.

    With `may_fall_short`, demand that must be met may be missed, as `stocks.short` counts.
    `tight` asks for a stronger linear relaxation than the printed one, for heuristics to rely on.
    """

    def __init__(
        self,
        problem: LotsProblem,
        options: Options,
        may_fall_short: bool = False,
        tight: bool = False,
    ) -> None:
        self.tight = tight
        self.problem = problem
        self.options = options
        self.model = new_model(options.backend, options.seed, options.threads)
        self.stocks = Stocks(self.model, problem, may_fall_short)
        self.setups: dict[Slot, list[mip.Var]] = defaultdict(list)  # The binary decisions.
        self.quantities: dict[Slot, list[mip.Var]] = defaultdict(list)
        self.made: dict[tuple[int, int], list[mip.Var]] = defaultdict(list)  # By item and period.
        self.capacity_rows: dict[Slot, mip.Constr] = {}
        for add in self.parts():
            add()
        if tight:
            self.tighten()

    @abstractmethod
    def parts(self) -> list[Callable[[], None]]:
        """The families of variables and constraints, in the order to add them."""

    @abstractmethod
    def lots(self, values: Values, machine: int, period: int) -> Iterator[tuple[int, float]]:
        """(item, quantity) in running order."""

    @abstractmethod
    def tighten(self) -> None:
        """Add cuts that no paper prints, and that lose no optimal plan."""

    def allows_every_plan(self) -> bool:
        """Whether an optimal plan by the full rules is in the model, so that its bound is true."""
        return True

    @property
    def slots(self) -> list[Slot]:
        """Period by period."""
        machines, _, periods = self.problem.shape
        return [(m, t) for t in range(periods) for m in range(machines)]

    def plan(self, values: Values, slots: Sequence[Slot] | None = None) -> LotPlan:
        """The plan in a solution, with the lots of `slots` or of all."""
        names = self.problem
        lots = tuple(
            Lot(names.machines[m], names.periods[t], names.items[i], tidy(quantity))
            for m, t in sorted(self.slots if slots is None else slots)
            for i, quantity in self.lots(values, m, t)
        )
        return LotPlan(lots, self.stocks.test_loads(values), self.stocks.purchases(values))

    def items_on(self, machine: int) -> list[int]:
        return self.problem.making.eligible[machine].nonzero()[0].tolist()

    def largest_lot(self, machine: int, item: int, period: int, setup_minutes: float = 0) -> float:
        """What fits the period and the lot limits, and can be of use. Toledo's θ ÷ b."""
        making, at = self.problem.making, (machine, item)
        useful = max(self.stocks.most_useful(item, period), making.min_lot[at], making.least[at])
        largest = min(math.ceil(useful) if self.problem.whole_units else useful, making.most[at])
        if making.time_per_unit[at] > 0:
            minutes = max(self.problem.capacity[machine, period] - setup_minutes, 0)
            largest = min(largest, minutes / making.time_per_unit[at])
        return float(math.floor(largest + 1e-9) if self.problem.whole_units else largest)

    def add_setup(self, name: str, slot: Slot, cost: float = 0.0) -> mip.Var:
        setup = self.model.add_var(name, ub=1, obj=float(cost), var_type=mip.INTEGER)
        self.setups[slot].append(setup)
        return setup

    def add_quantity(self, name: str, slot: Slot, item: int, largest: float) -> mip.Var:
        machine, period = slot
        cost = float(self.problem.making.unit_cost[machine, item, period])
        quantity = self.model.add_var(name, ub=largest, obj=cost, var_type=self.stocks.unit_type)
        self.quantities[slot].append(quantity)
        self.made[item, period].append(quantity)
        return quantity

    def add_limit(self, terms: Sequence[mip.LinExpr], limit: float) -> None:
        self.stocks.add_limit(terms, limit)

    def limit_minutes(self, slot: Slot, minutes: Sequence[mip.LinExpr]) -> None:
        capacity = float(self.problem.capacity[slot])
        if minutes and math.isfinite(capacity):
            self.capacity_rows[slot] = self.model.add_constr(mip.xsum(minutes) <= capacity)

    def balance_stocks(self) -> None:
        self.stocks.balance(self.made)

    def refuse_if_too_large(self, variables: int) -> None:
        if variables > MOST_VARIABLES:
            message = Message(
                "This plant is too large for the method '{method}': its model would have about "
                "{count} variables, and the limit is {limit}. Use 'auto'.",
                method=self.options.method,
                count=variables,
                limit=MOST_VARIABLES,
            )
            raise InputError(message)
