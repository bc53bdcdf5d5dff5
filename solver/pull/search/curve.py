"""The cost of stock against the pitch, estimated from short runs."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.plant import Plant
from solver.pull.problem import pull_problem
from solver.pull.search.sizing import full_pitches, scan
from solver.pull.search.space import Space
from solver.pull.search.trials import Trials

EFFORT = 4


class CurvePoint(NamedTuple):
    pitch: float
    part_filled: float
    full: float  # Each lot as large as the pitch allows.


def pitch_curve(plant: Plant) -> Iterator[CurvePoint]:
    """One point at a time, so that a caller can draw as they come, or lose interest."""
    problem = pull_problem(plant)
    if problem.faults or not problem.items:
        return
    space = Space.of(problem)
    trials = Trials(space, (0, 3))
    for _, best in scan(trials, space.workable_pitches()):
        full = trials.cost(full_pitches(space, best.pitch), EFFORT)
        yield CurvePoint(best.pitch, min(full, trials.cost(best, EFFORT)), full)
