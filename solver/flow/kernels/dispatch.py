"""Annealing for roomy buffers and any machines: one order at the first stage, then first come,
first served, each job on the machine that finishes it first.
"""

import numpy as np

from solver.arrays import Floats, Ints
from solver.compiled import kernel, lean_kernel
from solver.flow.kernels.arrays import (
    ShopArrays,
    allowance,
    copy_ints,
    setup_between,
    shuffle_once,
    smoothed,
)
from solver.flow.kernels.decode import Floor


@lean_kernel
def _line_up(queue: Ints, ready: Floats, position: int, job: int, arrives: float) -> None:
    """A step of insertion sort, as a job overtakes few others."""
    while position and ready[position - 1] > arrives:
        queue[position], ready[position] = queue[position - 1], ready[position - 1]
        position -= 1
    queue[position], ready[position] = job, arrives


@kernel
def dispatch(shop: ShopArrays, floor: Floor, order: Ints) -> float:
    """The makespan if no buffer were ever full. Fills in `floor.machine` and `floor.start`."""
    jobs, stages = floor.machine.shape
    queue, ready = floor.stage, floor.ready  # Borrowed, and here by position in the queue.
    for position in range(jobs):
        queue[position], ready[position] = order[position], shop.release[order[position]]
    for machine in range(floor.last.size):
        floor.last[machine], floor.done[machine] = jobs + machine, shop.available[machine]
    span = 0.0
    for stage in range(stages):
        for position in range(jobs):
            job, arrives = queue[position], ready[position]
            best, least = -1, np.inf
            for option in range(shop.option_count[job, stage]):
                machine = shop.options[job, stage, option]
                setup, attended = setup_between(shop, machine, floor.last[machine], job)
                end = max(floor.done[machine] + setup, arrives + attended)
                end += shop.minutes[job, machine]
                best, least = (machine, end) if end < least else (best, least)
            if best >= 0:
                floor.last[best], floor.done[best] = job, least
                floor.machine[job, stage] = best
                floor.start[job, stage] = least - shop.minutes[job, best]
                arrives, span = least + shop.transport[stage], max(span, least)
            _line_up(queue, ready, position, job, arrives)
    return span


@kernel
def anneal_dispatch(
    shop: ShopArrays, floor: Floor, order: Ints, trial: Ints, temperature: float, steps: int
) -> None:
    cost = np.inf
    for step in range(steps):
        copy_ints(order, trial)
        if step:
            shuffle_once(trial, 0, trial.size)
        tried = smoothed(dispatch(shop, floor, trial), floor.done)
        if tried <= cost + allowance(temperature):
            cost = tried
            copy_ints(trial, order)
