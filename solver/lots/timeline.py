"""Where an evaluated plan's lots fall on the time axis, in minutes from its start."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from solver.arrays import Floats
from solver.calendar import WorkingTime, WorkingTimes, minutes_between
from solver.lots.evaluation import LotsEvaluation
from solver.lots.problem import LotsProblem, lots_problem
from solver.plant import Plant, per_plant


@dataclass(frozen=True, eq=False)
class Timeline:
    origin: datetime | None  # None: periods have no dates, and are as long as their capacity.
    period_starts: Floats
    period_ends: Floats
    working: list[list[WorkingTime]]  # Machine by period. Work pauses outside it.
    # For each of the plan's lots; NaN for one that names what the plant lacks.
    changeover_start: Floats
    line_ready: Floats  # From here to `changeover_end` the line waits for its tank.
    tank_ready: Floats
    changeover_end: Floats
    start: Floats  # Of production: after `changeover_end` if a pause falls between them.
    end: Floats


def timeline(plant: Plant, judged: LotsEvaluation) -> Timeline:
    problem, runs = lots_problem(plant), judged.runs
    origin, starts, ends = _axis(plant, problem, judged)
    working = problem.calendars or [
        [
            WorkingTime([(a, min(b, a + minutes))], min(b, a + minutes))
            for a, b, minutes in zip(starts.tolist(), ends.tolist(), capacity, strict=True)
        ]
        for capacity in problem.capacity.tolist()
    ]
    ready = runs.changeover_minutes
    worked = runs.offset + np.array(
        [0 * ready, ready, runs.line_minutes, runs.tank_minutes, ready, ready + runs.run_minutes]
    )
    known = np.flatnonzero(runs.known)
    at = np.full_like(worked, np.nan)
    if problem.calendars is None:
        at[:, known] = starts[runs.period[known]] + worked[:, known]
    elif len(known):
        slot, calendars = (runs.machine * len(starts) + runs.period)[known], _working_times(plant)
        at[:2, known] = calendars.position(slot, worked[:2, known])
        at[2:, known] = calendars.position(slot, worked[2:, known], ending=True)
    begin, start, line_ready, tank_ready, changeover_end, end = at
    # What takes no time must not end before the pause that it starts after.
    return Timeline(
        origin=origin,
        period_starts=starts,
        period_ends=ends,
        working=working,
        changeover_start=begin,
        line_ready=np.maximum(line_ready, begin),
        tank_ready=np.maximum(tank_ready, begin),
        changeover_end=np.maximum(changeover_end, begin),
        start=start,
        end=np.maximum(end, start),
    )


@per_plant
def _working_times(plant: Plant) -> WorkingTimes:
    """Machine by machine, and period by period within each."""
    return WorkingTimes([each for own in lots_problem(plant).calendars or [] for each in own])


def _axis(
    plant: Plant, problem: LotsProblem, judged: LotsEvaluation
) -> tuple[datetime | None, Floats, Floats]:
    dates = [(p.start, p.end) for p in plant.periods if p.start is not None and p.end is not None]
    if dates:
        origin = dates[0][0]
        starts, ends = np.array([[minutes_between(origin, day) for day in p] for p in dates]).T
        return origin, starts, ends
    used = judged.used_minutes
    lengths = np.where(np.isinf(problem.capacity), used, problem.capacity).max(axis=0, initial=0)
    # A period without minutes still needs room for its name.
    lengths = np.maximum(lengths, lengths.max(initial=0) / 4 or 60.0)
    return None, np.cumsum(lengths) - lengths, np.cumsum(lengths)
