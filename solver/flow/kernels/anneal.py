"""Annealing on the list of operations and their machines. It suits any shop, and holds pins."""

from typing import NamedTuple

import numpy as np

from solver.arrays import Ints
from solver.compiled import kernel, lean_kernel
from solver.flow.kernels.arrays import (
    ShopArrays,
    allowance,
    copy_ints,
    draw,
    draw_near,
    shift_block,
    smoothed,
)
from solver.flow.kernels.decode import ANY_MACHINE, SLIP, Floor, decode


class Listing(NamedTuple):
    order: Ints
    choice: Ints  # Job by stage: the machine.


@lean_kernel
def _copy(source: Listing, target: Listing) -> None:
    copy_ints(source.order, target.order)
    for index in range(source.choice.size):
        target.choice.flat[index] = source.choice.flat[index]


@lean_kernel
def _rechoose(choice: Ints, job: int) -> None:
    for stage in range(choice.shape[1]):
        choice[job, stage] = ANY_MACHINE


@lean_kernel
def _move_job(now: Listing, trial: Listing, job: int, beside: int, after: bool) -> None:
    """Gather the job's operations just before all those of job `beside`, or just after them."""
    size, visits = now.order.size, 0
    for other in now.order:
        visits += other == job
    filled, step = (size - 1, -1) if after else (0, 1)
    for index in range(size):
        other = now.order[size - 1 - index if after else index]
        while other == beside and visits:
            trial.order[filled] = job
            filled, visits = filled + step, visits - 1
        if other != job:
            trial.order[filled] = other
            filled += step


@lean_kernel
def _swap_jobs(trial: Listing, a: int, b: int) -> None:
    """Exchange their places. The one with more operations keeps its last few where they are."""
    left_a = left_b = 0
    for job in trial.order:
        left_a, left_b = left_a + (job == a), left_b + (job == b)
    left_a = left_b = min(left_a, left_b)
    for position in range(trial.order.size):
        if trial.order[position] == a and left_a:
            trial.order[position], left_a = b, left_a - 1
        elif trial.order[position] == b and left_b:
            trial.order[position], left_b = a, left_b - 1


@lean_kernel
def _change_machine(shop: ShopArrays, trial: Listing, position: int) -> None:
    job = trial.order[position]
    stage = shop.next_stage[job, 0]
    for earlier in range(position):
        if trial.order[earlier] == job:
            stage = shop.next_stage[job, stage + 1]
    count = shop.option_count[job, stage]
    machine = shop.options[job, stage, draw(count - 1)]
    if machine == trial.choice[job, stage]:
        machine = shop.options[job, stage, count - 1]
    trial.choice[job, stage] = machine


@lean_kernel
def _propose(
    shop: ShopArrays, now: Listing, trial: Listing, single_share: float
) -> tuple[int, int]:
    """Change `trial`, and return the first and last place in the list that may differ."""
    size = now.order.size
    position = draw(size)
    to = draw_near(position, size)
    job, other = now.order[position], now.order[to]
    kind = np.random.random()
    if np.random.random() < single_share:
        if kind < 0.3:
            _change_machine(shop, trial, position)
        shift_block(trial.order, position, 1, to)
    elif kind < 0.2 or other == job:
        _change_machine(shop, trial, position)
        if kind < 0.1:
            _change_machine(shop, trial, to)
    else:
        if kind < 0.65:
            _move_job(now, trial, job, other, to > position)
        else:
            _swap_jobs(trial, job, other)
        if np.random.random() < 0.6:
            _rechoose(trial.choice, job)
            if kind > 0.5:
                _rechoose(trial.choice, other)
    first, last = 0, size - 1
    while now.order[first] != job and now.order[first] != other:
        first += 1
    while now.order[last] != job and now.order[last] != other:
        last -= 1
    return first, last


@kernel
def anneal_listing(
    shop: ShopArrays,
    floor: Floor,
    now: Listing,
    trial: Listing,
    best: Listing,
    record: float,
    temperature: float,
    steps: int,
    single_share: float,
    margin: float,
) -> float:
    """Walk on from `now`. A listing below `record` goes to `best`; returns the new record.

    `single_share` of the moves shift one operation, and the rest move whole jobs. A trial is
    dropped part-way once it lags by `margin` more than it is allowed to end up worse.
    """
    cost, thrift, slipping, moved = np.inf, 0.0, False, True
    _copy(now, trial)
    for _ in range(steps):
        if moved:
            span = decode(shop, floor, trial.order, trial.choice, thrift, (0, 0), np.inf)
            cost, slipping = smoothed(span, floor.done), floor.totals[SLIP] > 1e-6
            _copy(Listing(trial.order, floor.machine), now)
            if span < record:
                record = span
                _copy(now, best)
        _copy(now, trial)
        changed = _propose(shop, now, trial, single_share)
        thrift, allowed = 2 * np.random.random(), allowance(temperature)
        patience = cost if slipping else allowed + margin
        span = decode(shop, floor, trial.order, trial.choice, thrift, changed, patience)
        moved = span < record or (span < np.inf and smoothed(span, floor.done) <= cost + allowed)
    return record
