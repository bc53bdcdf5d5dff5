"""The queue under the first-stockout rule, where reorder points change who goes next."""

import numpy as np

from solver.arrays import Floats
from solver.pull.simulation.kernels import serve_first_stockout
from solver.pull.simulation.load import warm_up
from solver.pull.simulation.priority import Seed
from solver.pull.simulation.sample import Sample


def simulate_first_stockout(
    rate: Floats, lots: Floats, points: Floats, pitches: int, seed: Seed, runs: int = 1
) -> list[Sample]:
    """A sample for each item, from `runs` independent runs.

    This rule is slower to simulate, the more so with many items and high demand, so the runs are
    cut to take about as long as `pitches` of a fixed priority.
    """
    pitches = int(pitches / np.sqrt(len(lots)) / min(3, 1.5 + rate.mean() / 6))
    rng = np.random.Generator(np.random.SFC64(seed))
    first = int(warm_up(rate, lots))
    seen = []
    for run in range(runs):
        made, demand = serve_first_stockout(rng, rate, lots, points, first + pitches // runs)
        made, demand = made[first:], demand[first:]
        # One number for each pair, as sorting pairs is many times slower.
        pairs, orders = np.unique((demand * len(lots) + made)[made >= 0], return_counts=True)
        seen.append((pairs % len(lots), pairs // len(lots), np.full(len(pairs), run), orders))
    items, demands, in_run, orders = map(np.concatenate, zip(*seen, strict=True))
    samples = []
    for item in range(len(lots)):
        own = items == item
        values, columns = np.unique(demands[own], return_inverse=True)
        counts = np.zeros((runs, len(values)))
        counts[in_run[own], columns] = orders[own]
        samples.append(Sample(values.astype(float), counts, expected=False))
    return samples
