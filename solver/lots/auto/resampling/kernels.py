"""Draws an item's whole plan afresh, given the minutes that the others use (Gibbs sampling).

An item's plan is a path of spans: each is one run that meets the demand of some periods in a row.
Paths are weighed forwards and drawn backwards, so a plan can change its rhythm in one step.
"""

from typing import Any, NamedTuple

import numpy as np

from solver.compiled import kernel

SPAN = np.dtype([("cost", "f8"), ("minutes", "f8"), ("first", "i4"), ("slot", "i4")])
NO_SPAN = -1
NOW, LOWEST = 0, 1
WEIGHT_STEP = 0.02


class Paths(NamedTuple):
    spans: Any  # In order of item and last period.
    offsets: Any  # Where the spans of each item and last period begin, and where they all end.
    chosen: Any  # Item by last period: the span in the plan, or NO_SPAN.
    best: Any  # The same, for the cheapest plan so far that fits.
    spare: Any  # Minutes by slot. The last slot stands for buying, or needing nothing.
    weights: Any  # By slot: the price of a minute too many.
    costs: Any  # Of the two plans.


@kernel
def book(paths: Paths, item: int, sign: float) -> None:
    """Take the minutes and cost of an item's plan, or give them back."""
    for n in paths.chosen[item]:
        if n != NO_SPAN:
            paths.spare[paths.spans[n].slot] -= sign * paths.spans[n].minutes
            paths.costs[NOW] += sign * paths.spans[n].cost


@kernel
def redraw(paths: Paths, item: int, temperature: float, random: Any, reach: Any, odds: Any) -> None:
    """`reach` and `odds` are scratch space, by period and by span."""
    periods = paths.chosen.shape[1]
    for last in range(periods):
        begin, end = paths.offsets[item * periods + last], paths.offsets[item * periods + last + 1]
        least, total = np.inf, 0.0
        for n in range(begin, end):
            span = paths.spans[n]
            over = max(0.0, span.minutes - max(paths.spare[span.slot], 0.0))
            odds[n] = reach[span.first] + span.cost + paths.weights[span.slot] * over
            least = min(least, odds[n])
        for n in range(begin, end):
            total += np.exp((least - odds[n]) / temperature)
            odds[n] = total
        reach[last + 1] = least - temperature * np.log(total) if least < np.inf else np.inf
    paths.chosen[item] = NO_SPAN
    last = periods - 1
    while last >= 0:
        n, end = paths.offsets[item * periods + last], paths.offsets[item * periods + last + 1]
        pick = random.random() * odds[end - 1]
        while n < end - 1 and odds[n] <= pick:
            n += 1
        paths.chosen[item, last] = n
        last = paths.spans[n].first - 1


@kernel
def reweigh(paths: Paths, strictness: float) -> bool:
    """Whether the plan fits. Prices settle where a slot is over one time in `strictness` + 1."""
    fits = True
    for slot in range(len(paths.spare)):
        over = paths.spare[slot] < -1e-6
        factor = 1 + WEIGHT_STEP if over else 1 - WEIGHT_STEP / strictness
        paths.weights[slot] = min(max(paths.weights[slot] * factor, 1e-9), 1e9)
        fits &= not over
    return fits


@kernel
def sweep(paths: Paths, rounds: int, temperature: float, strictness: float, random: Any) -> None:
    """Redraw every item that many times."""
    items, periods = paths.chosen.shape
    reach, odds = np.zeros(periods + 1), np.empty(len(paths.spans))
    for _ in range(rounds):
        for item in range(items):
            book(paths, item, -1.0)
            redraw(paths, item, temperature, random, reach, odds)
            book(paths, item, 1.0)
        if reweigh(paths, strictness) and paths.costs[NOW] < paths.costs[LOWEST]:
            paths.costs[LOWEST] = paths.costs[NOW]
            for item in range(items):
                for last in range(periods):  # A slice would take seconds to compile.
                    paths.best[item, last] = paths.chosen[item, last]
