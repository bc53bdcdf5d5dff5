"""Which demand a lot covers, if the oldest stock always goes first."""

from typing import NamedTuple

import numpy as np

from solver.lots.evaluation import LotsEvaluation
from solver.lots.problem import lots_problem
from solver.lots.rules import OWED_TOLERANCE
from solver.lots.timeline import Timeline
from solver.plant import Plant


class Share(NamedTuple):
    period: str | None  # None: what was owed at the start.
    units: float
    late: bool  # Made after it is due.


class Cover(NamedTuple):
    shares: list[Share]
    spare: float  # No demand is left for these units.


def cover(plant: Plant, judged: LotsEvaluation, times: Timeline, entry: int) -> Cover:
    problem, runs = lots_problem(plant), judged.runs
    item, initial = runs.item[entry], problem.stocking.initial[runs.item[entry]]
    same = np.flatnonzero((runs.item == item) & ~np.isnan(times.end))
    same = same[np.lexsort((times.end[same], runs.period[same]))]
    earlier = runs.quantity[same[: same.tolist().index(entry)]].sum()
    ahead = max(initial, 0) + judged.bought[item] + problem.cells.untested[item] + earlier
    due = np.cumsum([max(-initial, 0), *problem.stocking.demand[item]])
    units = np.diff(np.clip(due - ahead, 0, runs.quantity[entry]), prepend=0)
    shares = [
        Share(period, float(units[n]), bool(max(n - 1, 0) < runs.period[entry]))
        for n, period in enumerate((None, *problem.periods))
        if units[n] > OWED_TOLERANCE
    ]
    spare = float(runs.quantity[entry] - units.sum())
    return Cover(shares, spare if spare > OWED_TOLERANCE else 0.0)
