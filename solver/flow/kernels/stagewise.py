"""Annealing for roomy buffers, a stage at a time, with every machine's order free.

The makespan is the longest path through the schedule, and most moves leave it as it is. So this
lowers a soft maximum instead: the sum over all paths of exp(length / softness). That rewards slack
on every near-critical path. Times are held as such weights, so adding times is a product and the
later of two is a sum. With the sums from both ends at hand, a move costs a few operations.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.compiled import kernel, lean_kernel
from solver.flow.kernels.arrays import ShopArrays, allowance, setup_between

ORIGIN = 1e-140  # The weight of no time at all, low enough to leave room for long paths.
RUNS = np.array([0, 0, 1, 1, 1, 1, 2, 2])  # How many jobs a machine gives up in a trade.


class Paths(NamedTuple):
    queue: Ints  # Machine by position: the job.
    length: Ints  # By machine.
    work: Floats  # Job by machine: the weight of the processing; 0 if it cannot be done.
    arrive: Floats  # Job by stage: all paths up to its arrival.
    remain: Floats  # Job by stage: all paths on from its end, other than along the machine.
    # Machine by position.
    head: Floats  # Paths up to the end of the job before the position.
    tail: Floats  # Paths on from the start of the job at it.
    before: Floats  # Whole paths that leave the machine before the position.
    after: Floats  # Whole paths that reach the machine after it.
    runs: Ints  # Room for the two runs of jobs that a move lays down.


@lean_kernel
def _setup(shop: ShopArrays, machine: int, last: int, job: int, soft: float) -> tuple[float, float]:
    if not shop.has_setups:
        return 1.0, 1.0
    minutes, attended = setup_between(shop, machine, last, job)
    weight = np.exp(minutes / soft)
    return weight, weight if attended else 1.0


@lean_kernel
def _job_before(shop: ShopArrays, paths: Paths, machine: int, position: int) -> int:
    return paths.queue[machine, position - 1] if position else shop.release.size + machine


@lean_kernel
def _sum_paths(shop: ShopArrays, paths: Paths, stage: int, machine: int, soft: float) -> None:
    count = paths.length[machine]
    head, total = paths.head[machine, 0], 0.0
    for position in range(count):
        job, last = paths.queue[machine, position], _job_before(shop, paths, machine, position)
        setup, attended = _setup(shop, machine, last, job, soft)
        head = (head * setup + paths.arrive[job, stage] * attended) * paths.work[job, machine]
        total += head * paths.remain[job, stage]
        paths.head[machine, position + 1], paths.before[machine, position + 1] = head, total
    onward = total = 0.0
    for position in range(count - 1, -1, -1):
        job, last = paths.queue[machine, position], _job_before(shop, paths, machine, position)
        setup, attended = _setup(shop, machine, last, job, soft)
        tail = (onward + paths.remain[job, stage]) * paths.work[job, machine]
        paths.tail[machine, position], paths.after[machine, position] = tail, total
        onward = tail * setup
        total += paths.arrive[job, stage] * attended * tail


@lean_kernel
def _pass_on(shop: ShopArrays, paths: Paths, stage: int, forwards: bool, soft: float) -> None:
    """Hand a stage's sums to the stages after it, or to those before it."""
    stages = shop.size.size
    for rank in range(shop.size[stage]):
        machine = shop.members[stage, rank]
        for position in range(paths.length[machine]):
            job = paths.queue[machine, position]
            if forwards and shop.next_stage[job, stage + 1] < stages:
                weight = paths.head[machine, position + 1] * np.exp(shop.transport[stage] / soft)
                paths.arrive[job, shop.next_stage[job, stage + 1]] = weight
            elif not forwards and shop.next_stage[job, 0] < stage:
                source = stage - 1
                while not shop.option_count[job, source]:
                    source -= 1
                last = _job_before(shop, paths, machine, position)
                weight = paths.tail[machine, position] * _setup(shop, machine, last, job, soft)[1]
                paths.remain[job, source] = weight * np.exp(shop.transport[source] / soft)


class Splice(NamedTuple):
    """A machine keeps its first jobs, takes a run, and ends as `donor` does from `resume` on."""

    machine: int
    keep: int
    length: int
    donor: int
    resume: int


@lean_kernel
def _weigh(shop: ShopArrays, paths: Paths, stage: int, new: Splice, run: int, soft: float) -> float:
    machine, keep, length, donor, resume = new
    head, total = paths.head[machine, keep], paths.before[machine, keep]
    last = _job_before(shop, paths, machine, keep)
    for index in range(length):
        job = paths.runs[run, index]
        if not paths.work[job, machine]:
            return np.inf
        setup, attended = _setup(shop, machine, last, job, soft)
        head = (head * setup + paths.arrive[job, stage] * attended) * paths.work[job, machine]
        total += head * paths.remain[job, stage]
        last = job
    if resume < paths.length[donor]:
        job = paths.queue[donor, resume]
        setup, attended = _setup(shop, machine, last, job, soft)
        total += (head * setup + paths.arrive[job, stage] * attended) * paths.tail[donor, resume]
        total += paths.after[donor, resume]
    return total


@lean_kernel
def _take_run(paths: Paths, run: int, at: int, machine: int, first: int, last: int) -> int:
    for position in range(first, last):
        paths.runs[run, at + position - first] = paths.queue[machine, position]
    return at + last - first


@lean_kernel
def _lay_down(paths: Paths, one: Splice, other: Splice) -> None:
    length = _take_run(paths, 0, one.length, one.donor, one.resume, paths.length[one.donor])
    rest = _take_run(paths, 1, other.length, other.donor, other.resume, paths.length[other.donor])
    for run, new, size in ((1, other, rest), (0, one, length)):
        for index in range(size):
            paths.queue[new.machine, new.keep + index] = paths.runs[run, index]
        paths.length[new.machine] = new.keep + size


@lean_kernel
def _propose(shop: ShopArrays, paths: Paths, stage: int) -> tuple[Splice, Splice]:
    """Reorder a few jobs on one machine, or trade runs or endings with another at the same time."""
    bits = int(np.random.random() * 2.0**52)  # One draw serves every choice.
    a = shop.members[stage, (bits & 1023) * shop.size[stage] >> 10]
    b = shop.members[stage, (bits >> 10 & 1023) * shop.size[stage] >> 10]
    first = (bits >> 20 & 65535) * (paths.length[a] + 1) >> 16
    ours, theirs = RUNS[bits >> 36 & 7], RUNS[bits >> 39 & 7]
    if a == b:
        middle = min(first + max(ours, 1), paths.length[a])
        end = min(middle + max(theirs, 1), paths.length[a])
        length = _take_run(paths, 0, _take_run(paths, 0, 0, a, middle, end), a, first, middle)
        return Splice(a, first, length, a, end), Splice(a, 0, 0, a, 0)
    near, moment = min(first, paths.length[b]), paths.head[a, first]
    while near and paths.head[b, near] > moment:
        near -= 1
    while near < paths.length[b] and paths.head[b, near + 1] <= moment:
        near += 1
    near = min(max(near + ((bits >> 42 & 7) + 2) // 3 - 1, 0), paths.length[b])
    end_a, end_b = min(first + ours, paths.length[a]), min(near + theirs, paths.length[b])
    _take_run(paths, 0, 0, b, near, end_b)
    _take_run(paths, 1, 0, a, first, end_a)
    if shop.twin[a] == shop.twin[b] and bits >> 45 & 1:
        return Splice(a, first, end_b - near, b, end_b), Splice(b, near, end_a - first, a, end_a)
    return Splice(a, first, end_b - near, a, end_a), Splice(b, near, end_a - first, b, end_b)


@lean_kernel
def _anneal_stage(
    shop: ShopArrays, paths: Paths, stage: int, soft: float, temperature: float, steps: int
) -> None:
    total = 0.0
    for rank in range(shop.size[stage]):
        machine = shop.members[stage, rank]
        _sum_paths(shop, paths, stage, machine, soft)
        total += paths.before[machine, paths.length[machine]]
    for _ in range(steps):
        one, other = _propose(shop, paths, stage)
        a, b = one.machine, other.machine
        change = _weigh(shop, paths, stage, one, 0, soft) - paths.before[a, paths.length[a]]
        if a != b:
            change += _weigh(shop, paths, stage, other, 1, soft) - paths.before[b, paths.length[b]]
        worse = soft * change / total  # In minutes, to first order.
        if abs(worse) < 1e-12 or worse > 10 * temperature:
            continue
        if worse < allowance(temperature):
            _lay_down(paths, one, other)
            _sum_paths(shop, paths, stage, a, soft)
            if a != b:
                _sum_paths(shop, paths, stage, b, soft)
            total = 0.0
            for rank in range(shop.size[stage]):
                machine = shop.members[stage, rank]
                total += paths.before[machine, paths.length[machine]]


@kernel
def sweep_stages(
    shop: ShopArrays, paths: Paths, soft: float, temperature: float, steps: int
) -> None:
    """Anneal each stage, first to last and back. `steps` 0 only brings the sums up to date."""
    stages = shop.size.size
    for turn in range(2 * stages):
        stage = turn if turn < stages else 2 * stages - 1 - turn
        if shop.size[stage]:
            _anneal_stage(shop, paths, stage, soft, temperature, steps)
            _pass_on(shop, paths, stage, turn < stages, soft)


@kernel
def time_stages(shop: ShopArrays, paths: Paths, ready: Floats, start: Floats, on: Ints) -> float:
    """The true makespan if no buffer fills. `start` and the machine `on` are job by stage."""
    span = 0.0
    for job in range(ready.size):
        ready[job] = shop.release[job]
    for stage in range(shop.size.size):
        for rank in range(shop.size[stage]):
            machine = shop.members[stage, rank]
            free = shop.available[machine]
            for position in range(paths.length[machine]):
                job = paths.queue[machine, position]
                last = _job_before(shop, paths, machine, position)
                setup, attended = setup_between(shop, machine, last, job)
                start[job, stage] = max(free + setup, ready[job] + attended)
                on[job, stage] = machine
                free = start[job, stage] + shop.minutes[job, machine]
                ready[job], span = free + shop.transport[stage], max(span, free)
    return span
