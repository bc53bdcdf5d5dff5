"""Cools the compiled sampler against the clock, over the runs that the prices leave plausible."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np

from solver.arrays import Floats
from solver.lots.auto.draft import Draft, Entry, split_run
from solver.lots.auto.item_plans import ItemPlans
from solver.lots.auto.resampling.kernels import NO_SPAN, SPAN, Paths, sweep
from solver.lots.auto.search.cooling import Cooling
from solver.lots.auto.traits import Traits

COOLING = Cooling((0.12, 0.005), (2, 40))
MOST_REGRET = 0.6  # As a multiple of a changeover's cost.
CHUNK_SPANS = 50_000  # Weighed between two looks at the clock.


class Sampler:
    """It knows no lot limits, safety stock or stores, so its plans need their quantities solved."""

    def __init__(self, traits: Traits, prices: Floats, seed: int) -> None:
        self.traits, self.problem = traits, traits.problem
        self.plans = ItemPlans(traits)
        self.random = np.random.default_rng(seed)
        self.spans, self.offsets = self._plausible_spans(prices)

    def cool(self, seconds: float, clock: Callable[[], float] = time.monotonic) -> Draft:
        """The best plan that fits the machines or, with none, the last one."""
        traits, capacity = self.traits, self.problem.capacity
        paths = Paths(
            spans=self.spans,
            offsets=self.offsets,
            chosen=np.full(traits.ordered.shape, NO_SPAN),
            best=np.full(traits.ordered.shape, NO_SPAN),
            spare=np.append(np.minimum(capacity, 1e9), 0.0),
            weights=np.full(capacity.size + 1, traits.cost_scale / traits.usual_minutes),
            costs=np.array([0.0, np.inf]),
        )
        sweep(paths, 1, traits.cost_scale, 1.0, self.random)  # Compiles, before the clock runs.
        rounds, began = min(CHUNK_SPANS // len(self.spans) + 1, 50), clock()
        while (done := (clock() - began) / seconds) < 1:
            temperature, strictness = COOLING.at(done, boldness=1.0)
            sweep(paths, rounds, temperature * traits.cost_scale, strictness, self.random)
        return self._draft(paths.chosen if (paths.best == NO_SPAN).all() else paths.best)

    def _plausible_spans(self, prices: Floats) -> tuple[Any, Any]:
        plans, making = self.plans, self.problem.making
        machines, items, periods = self.problem.shape
        runs = plans.run_costs(prices)
        # One machine more stands for needing nothing, or buying it all.
        idle = np.where(plans.later & (plans.units <= 0), 0, np.inf)
        idle[:, 0] = np.minimum(idle[:, 0], plans.buying)
        costs = np.concatenate([np.where(plans.units > 0, runs, np.inf), idle[None]])
        plausible = costs + plans.around(runs) < MOST_REGRET * self.traits.cost_scale
        item, last, first, machine = np.nonzero(plausible.transpose(1, 3, 2, 0))
        made, m = machine < machines, np.minimum(machine, machines - 1)
        running = making.time_per_unit[m, item] * plans.units[item, first, last]
        spans = np.zeros(len(item), SPAN)
        spans["minutes"] = np.where(made, making.setup_time[m, item] + running, 0)
        spans["cost"] = costs[machine, item, first, last] - spans["minutes"] * prices[m, first]
        spans["first"] = first
        spans["slot"] = np.where(made, m * periods + first, machines * periods)
        return spans, np.searchsorted(item * periods + last, np.arange(items * periods + 1))

    def _draft(self, chosen: Any) -> Draft:
        draft, (machines, _, periods) = Draft.empty(self.problem), self.problem.shape
        for item, last in np.argwhere(chosen != NO_SPAN).tolist():
            span = self.spans[chosen[item, last]]
            units = self.plans.units[item, span["first"], last]
            m, t = divmod(int(span["slot"]), periods)
            if m == machines:
                draft.bought[item] += units
            else:
                sizes = split_run(self.traits, m, item, self.traits.round_up(units), [True])
                draft.lots[m][t] += [Entry(item, float(size)) for size in sizes]
        return draft
