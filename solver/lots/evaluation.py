"""What the evaluator says of a lot plan. Arrays follow the order of the plant's rows."""

from dataclasses import dataclass

from solver.arrays import Flags, Floats, Ints
from solver.lots.plan import LotPlan
from solver.result import Evaluation


@dataclass(frozen=True, slots=True)
class Costs:
    setup: float = 0.0
    production: float = 0.0
    holding: float = 0.0
    backlog: float = 0.0
    empty_slots: float = 0.0
    safety_stock: float = 0.0
    buy_in: float = 0.0


@dataclass(frozen=True, eq=False)
class Runs:
    """One value for each of the plan's lots, in the plan's order."""

    # Positions in the plant; -1 for a name that it lacks, and such a lot takes no time.
    machine: Ints
    period: Ints
    item: Ints
    quantity: Floats
    before: Ints  # The item that the machine was set up for; -1 if unprepared.
    line_minutes: Floats  # The line's own changeover. It then waits for its tank.
    tank_minutes: Floats
    changeover_minutes: Floats  # The longer of the two.
    changeover_cost: Floats
    run_minutes: Floats
    production_cost: Floats
    offset: Floats  # Working minutes of the period that pass before its changeover begins.

    @property
    def known(self) -> Flags:
        """The lots whose machine, period and item are all in the plant."""
        return (self.machine >= 0) & (self.period >= 0) & (self.item >= 0)


@dataclass(frozen=True, kw_only=True, eq=False)
class LotsEvaluation(Evaluation[LotPlan]):
    """`solver.lots.timeline` turns `runs` into positions on the clock."""

    costs: Costs
    runs: Runs
    # Machine by period.
    changeover_minutes: Floats
    run_minutes: Floats
    # Item by period. Stocks are at the period's end, and `stock` is negative when owed.
    made: Floats
    tested: Floats
    untested: Floats
    stock: Floats
    bought: Floats  # By item.
    on_time: float  # The share of demand that is met in its own period.

    @property
    def used_minutes(self) -> Floats:
        """Machine by period."""
        return self.changeover_minutes + self.run_minutes
