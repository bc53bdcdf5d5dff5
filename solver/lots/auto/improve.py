"""Fix-and-optimise: solve part of the best plan exactly, over and over."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from solver import backend
from solver.arrays import Flags
from solver.lots.auto.desk import Desk
from solver.lots.auto.draft import Draft, Entry
from solver.lots.auto.mip.linear import Terms
from solver.lots.auto.mip.part import Part, part_model
from solver.lots.auto.mip.prices import Priced
from solver.lots.evaluation import LotsEvaluation

STEP_SECONDS = 1.5
# As a multiple of a changeover's cost: a run that adds more to the bound is rarely in a good plan.
MOST_REGRET = 0.5
MOST_RUNS = 600  # With more than this, only the quantities of related items are set free.
# HiGHS's preparations for a long solve, which a part does not repay.
QUICK = {
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}


def solve_part(
    desk: Desk, base: LotsEvaluation, part: Part, seconds: float, start: Draft | None = None
) -> tuple[LotsEvaluation, bool]:
    """The better of `base` and the part's best, and whether the part was solved to the end.

    The part is of `start`, if given, and else of `base`.
    """
    short = start is None and not base.valid
    draft = start or desk.draft_of(base)
    model = part_model(desk.traits, desk.held, draft, part, desk.solver, desk.new_seed(), short)
    penalty: Terms = [(desk.traits.shortage_price * 10, owed) for _, owed in model.shortage]
    model.minimise(model.cost + penalty)
    if model.start:
        model.model.start = model.start
    model.model.max_mip_gap_abs = 1e-7 * abs(base.objective)
    backend.set_highs_options(model.model, **QUICK)
    outcome = backend.optimise(model.model, min(seconds, desk.seconds_left()))
    if not outcome.solved:
        return base, outcome.infeasible
    found = desk.report(model.draft(model.solution()))
    gains = found.rank(1e-9 * abs(base.objective)) < base.rank()
    return found if gains else base, outcome.optimal


def round_relaxation(desk: Desk, priced: Priced, seconds: float) -> None:
    """Keep the runs that the priced relaxation makes whole, and choose among its doubtful ones."""
    certain, used = priced.share > 1 - 1e-6, priced.share > 1e-6
    draft = Draft.empty(desk.problem)
    for m, item, t in np.argwhere(certain).tolist():
        draft.lots[m][t].append(Entry(item, 0.0))
    part = Part(range(len(desk.problem.items)), _by_slot(used & ~certain), traced=True)
    solve_part(desk, desk.best, part, seconds, start=draft)


def _by_slot(chosen: Flags) -> dict[tuple[int, int], list[int]]:
    slots = np.argwhere(chosen.any(axis=1)).tolist()
    return {(m, t): np.flatnonzero(chosen[m, :, t]).tolist() for m, t in slots}


def polish(desk: Desk, base: LotsEvaluation) -> LotsEvaluation:
    """The best quantities for a plan's lots as they stand."""
    return solve_part(desk, base, Part(range(len(desk.problem.items))), 2 * STEP_SECONDS)[0]


class Improver:
    """Each way to choose a part has a size, which grows while its parts solve quickly."""

    def __init__(self, desk: Desk, priced: Priced | None = None) -> None:
        self.desk = desk
        self.priced = priced
        self.ways: list[Callable[[Draft, int], Part]] = [self._some_items, self._some_periods]
        if desk.traits.order_matters:
            self.ways.append(self._new_order)
        if priced is not None:
            self.ways += [partial(self._doubtful_runs, priced)] * 2  # The most fruitful.
        self.sizes = [80.0] * len(self.ways)
        self.gains = [0.0] * len(self.ways)
        self.stretch = 1.0  # Steps lengthen, and so parts grow, while nothing is gained.

    def step(self, base: LotsEvaluation) -> LotsEvaluation:
        desk, began = self.desk, time.monotonic()
        weights = [gain + 0.25 * max(self.gains) + 1e-9 for gain in self.gains]
        (way,) = desk.random.choices(range(len(self.ways)), weights)
        part = self.ways[way](desk.draft_of(base), round(self.sizes[way]))
        allowed = STEP_SECONDS * self.stretch
        found, finished = solve_part(desk, base, part, allowed)
        self.stretch = (
            min(self.stretch * 1.1, 3.0) if found is base else max(self.stretch / 1.5, 1.0)
        )
        seconds = time.monotonic() - began
        factor = 0.75 if not finished else 1.2 if seconds < allowed / 2 else 1.0
        self.sizes[way] = min(max(self.sizes[way] * factor, 10), 4 * desk.traits.setups + 10)
        gain = max(0.0, base.objective - found.objective) / max(seconds, 0.01)
        self.gains[way] = 0.7 * self.gains[way] + 0.3 * gain
        return found

    def _offered(self, draft: Draft) -> tuple[Flags, Flags]:
        """Machine by item by period: the runs that a part may choose from, and those planned."""
        planned = np.zeros(self.desk.problem.shape, bool)
        for m, t, lot in draft.entries():
            planned[m, lot.item, t] = True
        offered = planned | self.desk.traits.usable[:, :, None]
        if self.priced is not None:
            offered &= planned | (self.priced.regret < MOST_REGRET * self.desk.traits.cost_scale)
        offered[:, :, : self.desk.held.frozen] = False
        return offered, planned

    def _window(self, length: int) -> slice:
        first, end = self.desk.held.frozen, len(self.desk.problem.periods)
        start = self.desk.random.randint(first - length // 2, end - (length + 1) // 2)
        start = max(first, min(start, end - length))
        return slice(start, start + length)

    def _related(self, links: Any) -> list[int]:
        """The rows in a random order, each likely to share columns with the first."""
        links = links.reshape(len(links), -1)
        noise = np.array([self.desk.random.random() for _ in links])
        shared = (links & links[noise.argmax()]).sum(axis=1)
        return np.argsort(-noise * (shared + 0.1)).tolist()

    def _some_items(self, draft: Draft, size: int) -> Part:
        offered, planned = self._offered(draft)
        periods = offered.shape[2]
        window = self._window(self.desk.random.choice([periods, max(periods // 2, 4)]))
        chosen = np.zeros_like(offered)
        for item in self._related(planned.any(axis=2).T):
            chosen[:, item, window] = offered[:, item, window]
            if chosen.sum() >= size:
                break
        return self._part(chosen, planned)

    def _some_periods(self, draft: Draft, size: int) -> Part:
        offered, planned = self._offered(draft)
        count = self.desk.random.randint(1, len(offered))
        machines = self._related(self.desk.traits.usable)[:count]
        length = max(2, round(size / max(offered[machines].sum() / offered.shape[2], 1)))
        window = self._window(length)
        chosen = np.zeros_like(offered)
        chosen[machines, :, window] = offered[machines, :, window]
        items = self._related(planned[:, :, window].transpose(1, 0, 2))
        surplus = np.cumsum(chosen.sum(axis=(0, 2))[items]) > 1.3 * size
        chosen[:, np.array(items)[surplus]] = False
        return self._part(chosen, planned)

    def _doubtful_runs(self, priced: Priced, draft: Draft, size: int) -> Part:
        """Runs that the prices favour and the plan lacks, with those they may replace."""
        offered, planned = self._offered(draft)
        window = self._window(max(4, round(offered.shape[2] * self.desk.random.uniform(0.3, 1))))
        lacking = np.zeros_like(offered)
        lacking[:, :, window] = (offered & ~planned)[:, :, window]
        noise = np.random.default_rng(self.desk.new_seed()).random(lacking.sum())
        doubt = (priced.regret[lacking] + 0.01 * self.desk.traits.cost_scale) * (0.3 + noise)
        chosen = np.zeros_like(offered)
        for m, item, t in np.argwhere(lacking)[np.argsort(doubt)]:
            nearby = np.s_[:, item, max(t - 2, 0) : t + 3]
            chosen[nearby] |= planned[nearby]
            chosen[m, item, t] = True
            if chosen.sum() >= size:
                break
        return self._part(chosen, planned)

    def _new_order(self, draft: Draft, size: int) -> Part:
        offered, planned = self._offered(draft)
        machines = self._related(self.desk.traits.usable)[: self.desk.random.randint(1, 2)]
        first = self._window(2).start
        nearby = planned[machines, :, max(first - 1, 0) : first + 4].any(axis=(0, 2))
        chosen, arcs = np.zeros_like(offered), 0
        for t in range(first, offered.shape[2]):
            for m in machines:
                others = np.flatnonzero(offered[m, :, t] & nearby & ~planned[m, :, t]).tolist()
                chosen[m, :, t] = planned[m, :, t]
                chosen[m, self.desk.random.sample(others, min(len(others), 3)), t] = True
                arcs += chosen[m, :, t].sum() ** 2
            if arcs >= 2 * size:
                break
        return self._part(chosen, planned, reorder=True)

    def _part(self, chosen: Flags, planned: Flags, reorder: bool = False) -> Part:
        slots, items = np.asarray(chosen.any(axis=1)), np.asarray(chosen.any(axis=(0, 2)))
        # Items that share those slots give way by their quantities, the closest first.
        shared = (planned & slots[:, None, :]).sum(axis=(0, 2)) + 1e6 * items
        order = np.argsort(-shared * [1 + self.desk.random.random() for _ in shared])
        items[order[np.cumsum(planned.sum(axis=(0, 2))[order]) <= MOST_RUNS]] = True
        # Whole numbers everywhere would make even a small part slow.
        local = self.desk.problem.whole_units
        return Part(set(np.flatnonzero(items).tolist()), _by_slot(chosen), reorder, local)
