"""What the planner has pinned or frozen, which every part of `auto` must leave as it is."""

from dataclasses import dataclass, replace

import numpy as np

from solver.arrays import Floats
from solver.lots.auto.draft import Draft
from solver.lots.carry_over import carry_over
from solver.lots.cell_loads import follow_lots
from solver.lots.plan import Lot, LotPlan, Purchase, TestLoad
from solver.lots.problem import lots_problem
from solver.plant import Plant

DIGITS = 7  # Drops the solvers' noise, and stays well inside the evaluator's tolerance.


@dataclass(frozen=True, eq=False)
class Held:
    plant: Plant
    start: LotPlan | None  # The planner's plan, less what the plant cannot run at all.
    draft: Draft  # Its pinned lots, and every lot of a frozen period.
    frozen: int  # How many periods are frozen. With any, bought-in stock is too.
    tested: Floats  # Item by period: a held test load, or NaN.

    @classmethod
    def of(cls, plant: Plant, start: LotPlan | None) -> "Held":
        problem = lots_problem(plant)
        start = None if start is None else carry_over(plant, start)[0]
        plan, index = start or LotPlan(), problem.period_index
        frozen = 0 if plan.frozen_through is None else index[plan.frozen_through] + 1
        lots = tuple(lot for lot in plan.lots if lot.pinned or index[lot.period] < frozen)
        draft = Draft.of(problem, LotPlan(lots, plan.tests, plan.bought if frozen else ()))
        assert draft.tested is not None
        held = np.zeros(draft.tested.shape, bool)
        held[:, :frozen] = True
        for load in plan.tests:
            held[problem.item_index[load.item], index[load.period]] |= load.pinned
        tested = np.where(held & problem.cells.present[:, None], draft.tested, np.nan)
        return cls(plant, start, replace(draft, tested=None), frozen, tested)

    @property
    def is_nothing(self) -> bool:
        return not (self.frozen or any(self.draft.entries())) and bool(np.isnan(self.tested).all())

    @property
    def is_everything(self) -> bool:
        return self.start is not None and 0 < len(self.start.lots) == len([*self.draft.entries()])

    def runnable(self, plan: LotPlan) -> LotPlan:
        """The planner's own plan can be the best so far, with lots that the plant cannot run."""
        return carry_over(self.plant, plan)[0]

    def plan(self, draft: Draft) -> LotPlan:
        """The draft by name, with the planner's pins and freeze marked as they were."""
        problem, start = lots_problem(self.plant), self.start or LotPlan()
        machines, items, periods = problem.machines, problem.items, problem.periods
        lots = tuple(
            Lot(machines[m], periods[t], items[i], self._tidy(units, pin or t < self.frozen), pin)
            for m, t, (i, units, pin) in draft.entries()
        )
        pins = {(load.item, load.period) for load in start.tests if load.pinned}
        held = ~np.isnan(self.tested)
        tested = np.where(held, self.tested, 0 if draft.tested is None else draft.tested)
        tests = tuple(
            TestLoad(items[i], periods[t], self._tidy(tested[i, t], held[i, t]), bool(held[i, t]))
            for i, t in np.argwhere(held | (tested > 10**-DIGITS))
        )
        bought = tuple(
            Purchase(items[i], round(float(draft.bought[i]), DIGITS))
            for i in np.flatnonzero(draft.bought > 10**-DIGITS)
        )
        plan = LotPlan(lots, tests, start.bought if self.frozen else bought, start.frozen_through)
        if draft.tested is None:
            plan = follow_lots(self.plant, plan)
        marked = (replace(load, pinned=(load.item, load.period) in pins) for load in plan.tests)
        return replace(plan, tests=tuple(load for load in marked if load.quantity or load.pinned))

    def _tidy(self, units: float, held: bool) -> float:
        digits = 0 if self.plant.settings.whole_units else DIGITS
        return float(units) if held else max(0.0, round(float(units), digits))
