"""The whole plant as one model, without pins. Whichever form it takes, its bound is true."""

import numpy as np

from solver.lots.auto.draft import Draft
from solver.lots.auto.mip.model import LotModel, Reader, Slot
from solver.lots.auto.mip.relaxed import add_relaxed
from solver.lots.auto.mip.sequence import Run, add_sequence
from solver.lots.auto.mip.stock import add_stock
from solver.lots.auto.mip.walk import add_walk
from solver.lots.auto.traits import Traits

MOST_ARCS = 2500  # Beyond this, HiGHS spends a minute on the walks' root.
MOST_PAIRS = 15_000  # Arcs again, but as fractions that need not join up.
MOST_TRACED = 8000  # Setups, beyond which tracing supply makes the first LP too slow.


def is_exact(traits: Traits) -> bool:
    """Whether the model allows just what the rules do, and so gives plans as well as a bound."""
    return not traits.order_matters or _arcs(traits) <= MOST_ARCS


def _arcs(traits: Traits) -> int:
    return int((traits.usable.sum(axis=1) ** 2).sum()) * len(traits.problem.periods)


def whole_model(
    traits: Traits, base: Draft, solver: str, seed: int, may_be_short: bool
) -> LotModel:
    model = LotModel(traits, base, solver, seed, may_be_short)
    exact = is_exact(traits)
    model.whole_units &= exact

    def fill(slot: Slot) -> Reader | None:
        items = np.flatnonzero(traits.usable[slot.machine]).tolist()
        if not exact:
            add_relaxed(model, slot, in_pairs=_arcs(traits) <= MOST_PAIRS)
            return None
        if traits.order_matters:
            return add_walk(model, slot, items, exact=True)
        planned = base.lots[slot.machine][slot.period]
        runs = [Run(i, tuple(lot for lot in planned if lot.item == i)) for i in items]
        return add_sequence(model, slot, runs)

    model.add_slots(fill)
    # Where order is free, HiGHS's own cuts tighten the compact model as well, and it runs faster.
    traced = traits.order_matters and traits.setups <= MOST_TRACED
    add_stock(model, range(len(traits.problem.items)), traced=traced)
    return model
