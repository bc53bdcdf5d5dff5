"""The evaluator's long run, on fixed random numbers that no search draws."""

from functools import lru_cache

import numpy as np

from solver.arrays import Floats
from solver.pull.simulation.priority import simulate_priority
from solver.pull.simulation.sample import RUNS, Sample
from solver.pull.simulation.stockout import simulate_first_stockout

SEED = (0,)  # A search's seeds start with 1.
PITCHES = 10_000_000


def long_run(rate: Floats, lots: Floats, points: Floats | None) -> list[Sample]:
    """A sample for each item. Without `points`, the items are in priority order."""
    return _remembered(tuple(rate), tuple(lots), None if points is None else tuple(points))


# Most edits change a reorder point, a pin or today's stock, which leave the queue as it was.
@lru_cache(maxsize=4)
def _remembered(
    rate: tuple[float, ...], lots: tuple[float, ...], points: tuple[float, ...] | None
) -> list[Sample]:
    queue = np.array(rate), np.array(lots)
    if points is None:
        return simulate_priority(*queue, range(len(lots)), PITCHES, SEED, RUNS)
    return simulate_first_stockout(*queue, np.array(points), PITCHES, SEED, RUNS)
