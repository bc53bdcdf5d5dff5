"""The strategy for one machine a stage, where jobs keep one order."""

import numpy as np

from solver.flow.kernels.line import Line, Work, anneal_line
from solver.flow.plan import FlowPlan
from solver.flow.search.walk import Walk, between

HOT, COLD = 0.14, 0.03  # Shares of a typical operation.
SWEEPS = 4  # Steps for each job to the fourth power.


def is_plain_line(walk: Walk) -> bool:
    """Transport may be any, as it then delays every job alike."""
    arrays = walk.arrays
    return bool(
        walk.jobs > 2
        and (arrays.size == 1).all()
        and walk.shop.visits.all()
        and (arrays.slots <= 0).all()
        and not (arrays.has_setups or arrays.release.any() or arrays.available.any() or walk.pinned)
    )


def one_order(walk: Walk, plan: FlowPlan, seconds: float) -> None:
    starts, machines = walk.read(plan)
    order, stages = walk.job_order(starts), walk.arrays.size.size
    blocks = walk.arrays.slots == 0
    line = Line(
        np.ascontiguousarray(walk.shop.minutes[:, walk.arrays.members[:, 0]], np.float32),
        np.where(blocks, 0, -np.inf).astype(np.float32),
    )
    tables = np.zeros((6, stages + 1, walk.jobs + 1), np.float32)
    work = Work._make([*tables, np.zeros(walk.jobs + 1, np.float32), order.copy()])
    by_stage, best, record = line.minutes.T.copy(), order.copy(), np.inf
    transport = walk.arrays.transport[:-1].sum()
    for progress, steps in walk.cooling(seconds, SWEEPS * walk.jobs**4):
        temperature = walk.unit * between(HOT, COLD, progress)
        record = anneal_line(line, by_stage, work, order, best, record, temperature, steps)
        if walk.time_to_show(record + transport):
            walk.offer(walk.job_by_job(best, machines))
    walk.offer(walk.job_by_job(best, machines))
