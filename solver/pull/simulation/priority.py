"""The queue under a fixed priority.

An item never waits for one below it, so items are served one after another, each taking the
pitches that those above left free. Only the times of orders are drawn. An order's lead time does
not depend on its item's later demand, so that demand is Poisson given the lead time, and one
simulation gives the service at every reorder point.
"""

import math
from collections.abc import Sequence

import numpy as np

from solver.arrays import Floats
from solver.pull.simulation.kernels import BINS, LEAD_TIMES, Bits, serve
from solver.pull.simulation.load import warm_up
from solver.pull.simulation.sample import Sample

Seed = tuple[int, ...]


class Run:
    """One stretch of `pitches`, with a warm-up before it and as long again after it."""

    def __init__(self, rate: Floats, lots: Floats, pitches: int, seed: Seed) -> None:
        self.rate, self.lots, self.seed = rate, lots, seed
        self.first = warm_up(rate, lots)
        self.last = self.first + pitches
        self.words = math.ceil((self.last + self.first) / 64)
        self.least_orders = pitches / (4 * len(lots))

    def all_free(self) -> Bits:
        """One bit for each pitch."""
        return np.full(self.words, np.iinfo(np.uint64).max)

    def releases(self, item: int) -> Floats:
        """The times of an item's orders. A slow mover gets more rows, so as to be measured well."""
        # A stream for each item, so that a change to one leaves the others' luck as it was.
        rng = np.random.Generator(np.random.SFC64([*self.seed, item]))
        rate, lot, pitches = self.rate[item], self.lots[item], 64 * self.words
        expected = pitches * rate / lot
        rows = math.ceil(self.least_orders / max(expected, 1))
        if expected < 1:  # Such orders never meet, so each can stand alone at a random time.
            alone = rng.uniform(self.first, self.last, (rows + 1, 1))
            alone[0] = rng.uniform(0, pitches / expected)
            return alone
        orders = math.ceil(expected + 6 * math.sqrt(expected / lot) + 2)
        units = lot if lot == round(lot) else np.diff(np.ceil(np.arange(orders + 1) * lot - 1e-9))
        gaps = rng.standard_gamma(units, (rows, orders))
        gaps[:, 0] = rng.standard_gamma(np.ceil(rng.random(rows) * lot))  # Part-way through a lot.
        np.cumsum(gaps, axis=1, out=gaps)
        gaps *= 1 / rate
        return gaps

    def serve(self, free: Bits, releases: Floats) -> Floats:
        """Take an item's pitches out of `free`, and count its lead times by bin."""
        counts = np.zeros(BINS)
        serve(free, releases, self.first, self.last, counts)
        return counts

    def sample(self, item: int, counts: Floats) -> Sample:
        """From the counts of one run, or of several in rows."""
        counts = np.atleast_2d(counts)
        seen = counts.any(axis=0)
        return Sample(self.rate[item] * LEAD_TIMES[seen], counts[:, seen], expected=True)


def simulate_priority(
    rate: Floats, lots: Floats, order: Sequence[int], pitches: int, seed: Seed, runs: int = 1
) -> list[Sample]:
    """A sample for each item, from `runs` independent runs that share `pitches` between them."""
    counts = np.zeros((len(lots), runs, BINS))
    for number in range(runs):
        run = Run(rate, lots, pitches // runs, (*seed, number))
        free = run.all_free()
        for item in order:
            counts[item, number] = run.serve(free, run.releases(item))
    return [run.sample(item, counts[item]) for item in range(len(lots))]
