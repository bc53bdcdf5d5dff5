"""Strategies for buffers that seldom fill: dispatch by arrival, then free each machine's order.

They search as if buffers had no limit. What they offer is timed under the full rules.
"""

import time

import numpy as np

from solver.arrays import Floats, Ints
from solver.flow.kernels.anneal import Listing
from solver.flow.kernels.decode import ANY_MACHINE
from solver.flow.kernels.dispatch import anneal_dispatch, dispatch
from solver.flow.kernels.pipeline import LANES, Pipeline, anneal_pipeline, run_half
from solver.flow.kernels.stagewise import ORIGIN, Paths, sweep_stages, time_stages
from solver.flow.plan import FlowPlan
from solver.flow.search.any_shop import polish
from solver.flow.search.walk import Walk, between

LEAST_SLOTS = 3
DISPATCH_SHARE = 0.6  # Of the time.
ATTEMPTS_SHARE = 0.75  # Of the time.
ORDER_SHARE = 0.75  # Of an attempt that the time cuts short.
ATTEMPT_STEPS, ATTEMPT_SWEEPS = 6, 12  # For each pair of jobs, and for each job.
# Temperatures and softness, from first to last, as shares of a typical operation.
DISPATCH_HEAT, PIPELINE_HEAT, STAGE_HEAT = (0.05, 0.005), (0.05, 0.006), (0.0016, 0.0001)
PIPELINE_SOFTNESS, STAGE_SOFTNESS = (0.3, 0.06), (0.06, 0.02)
LONGEST_PATH = 900  # In units of softness. More would overflow its weight.
STAGE_STEPS = 5  # For each job, at each visit to a stage.


def is_roomy(walk: Walk) -> bool:
    return min(walk.shop.slots) >= LEAST_SLOTS and walk.jobs > 3 and not walk.pinned


def is_uniform(walk: Walk) -> bool:
    """Identical machines at each stage, enough jobs to fill them, and nothing else to heed."""
    arrays = walk.arrays
    return bool(
        walk.shop.visits.all()
        and all(len(set(arrays.twin[machines])) == 1 for machines in walk.shop.machines)
        and walk.jobs >= 2 * arrays.size.max()
        and not (arrays.has_setups or arrays.release.any() or arrays.available.any())
    )


def by_arrival(walk: Walk, plan: FlowPlan, seconds: float) -> None:
    order, floor = walk.job_order(walk.read(plan)[0]), walk.floor
    trial = order.copy()
    for progress, steps in walk.cooling(DISPATCH_SHARE * seconds, 4 * walk.jobs**4):
        temperature = walk.unit * between(*DISPATCH_HEAT, progress)
        anneal_dispatch(walk.arrays, floor, order, trial, temperature, steps)
        makespan = dispatch(walk.arrays, floor, order)
        listing = walk.by_time(floor.start, floor.machine)
        if walk.time_to_show(makespan):
            walk.offer(listing)
    _free_the_order(walk, listing, (1 - DISPATCH_SHARE) * seconds)


def from_both_ends(walk: Walk, plan: FlowPlan, seconds: float) -> None:
    """Many short attempts, and a long finish for the best.

    Slower cooling adds little to an order, and what it is worth shows only once it is freed.
    """
    order, line = walk.job_order(walk.read(plan)[0]), _pipeline(walk)
    budget = ATTEMPTS_SHARE * seconds
    deadline, took = time.monotonic() + budget, 0.0
    attempts: list[tuple[float, Ints, Listing]] = []
    while not attempts or (len(attempts) < walk.jobs and time.monotonic() + took < deadline):
        began = time.monotonic()
        listing = _anneal_order(walk, line, order, ORDER_SHARE * budget)
        listing, record = _anneal_stages(
            walk, listing, (1 - ORDER_SHARE) * budget, ATTEMPT_SWEEPS * walk.jobs
        )
        attempts.append((record, order.copy(), listing))
        _, order, listing = min(attempts, key=lambda attempt: attempt[0])
        order, took = order.copy(), time.monotonic() - began
    _free_the_order(walk, listing, seconds - budget + max(deadline - time.monotonic(), 0.0))


def _anneal_order(walk: Walk, line: Pipeline, order: Ints, seconds: float) -> Listing:
    for progress, steps in walk.cooling(seconds, ATTEMPT_STEPS * walk.jobs**2):
        temperature = walk.unit * between(*PIPELINE_HEAT, progress)
        softness = walk.unit * between(*PIPELINE_SOFTNESS, progress)
        anneal_pipeline(line, order, softness, temperature, steps)
        if walk.time_to_show(line.kept.sum(axis=0).max() + walk.unit / 4):
            walk.offer(_join_halves(line, order))
    return _join_halves(line, order)


def _pipeline(walk: Walk) -> Pipeline:
    size = walk.arrays.size
    minutes = walk.shop.minutes[:, walk.arrays.members[:, 0]].T
    bits = walk.jobs.bit_length()
    longest = (minutes.sum(axis=1) / size + minutes.max(axis=1)).sum()
    ticks = 2.0 ** np.floor(30 - bits - np.log2(max(longest, 1.0)))  # In a minute.
    return Pipeline(
        work=np.ascontiguousarray(np.round(minutes * ticks), np.int32) << bits,
        size=size,
        job_bits=2**bits - 1,
        minute=float(ticks * 2**bits),
        tokens=np.zeros((size.max() + walk.jobs) * LANES, np.int32),
        trials=np.zeros((LANES, walk.jobs), np.int64),
        busy=np.zeros((2, size.size, LANES)),
        kept=np.zeros((2, size.size)),
    )


def _join_halves(line: Pipeline, order: Ints) -> Listing:
    """Each stage takes the first half as it arrives, and then the second in reverse."""
    stages, middle = line.size.size, order.size // 2
    line.trials[:] = order
    tokens, turns = line.tokens[::LANES][-order.size :], []
    for stage in range(stages):
        run_half(line, 0, stage)
        turns.append(tokens[:middle] & line.job_bits)
        run_half(line, 1, stages - stage)
        turns.append(tokens[: order.size - middle][::-1] & line.job_bits)
    choice = np.full((order.size, stages), ANY_MACHINE, np.int64)
    return Listing(np.concatenate(turns).astype(np.int64), choice)


def _free_the_order(walk: Walk, listing: Listing, seconds: float) -> None:
    limited = min(walk.shop.slots) < np.inf
    share = 0.6 if limited else 1
    listing, record = _anneal_stages(walk, listing, share * seconds, walk.jobs**3 / 4)
    if walk.offer(listing) > record and limited:
        polish(walk, listing, (1 - share) * seconds)


def _anneal_stages(
    walk: Walk, listing: Listing, seconds: float, sweeps: float
) -> tuple[Listing, float]:
    """The best listing met, and its makespan if no buffer fills."""
    arrays = walk.arrays
    least_softness = walk.offer(listing) / LONGEST_PATH
    paths, record = _paths(walk), np.inf
    starts, ready = np.zeros_like(walk.floor.start), np.zeros(walk.jobs)
    machines = np.zeros_like(walk.floor.machine)
    for progress, steps in walk.cooling(seconds, sweeps):
        softness = max(walk.unit * between(*STAGE_SOFTNESS, progress), least_softness, 1e-9)
        temperature = walk.unit * between(*STAGE_HEAT, progress)
        _weigh(walk, paths, softness)
        for _ in range(steps):
            sweep_stages(arrays, paths, softness, temperature, STAGE_STEPS * walk.jobs)
            if (makespan := time_stages(arrays, paths, ready, starts, machines)) < record:
                record, listing = makespan, walk.by_time(starts, machines)
        if walk.time_to_show(record):
            walk.offer(listing)
    walk.offer(listing)
    return listing, record


def _paths(walk: Walk) -> Paths:
    """The order of the listing that was last decoded."""
    floor, machines = walk.floor, walk.arrays.stage.size
    queue, count = np.zeros((machines, walk.jobs), np.int64), np.zeros(machines, np.int64)
    for job, stage in np.argwhere(walk.shop.visits)[np.argsort(floor.turn[walk.shop.visits])]:
        machine = floor.machine[job, stage]
        queue[machine, count[machine]] = job
        count[machine] += 1
    head, tail, before, after = np.zeros((4, machines, walk.jobs + 1))
    arrive, remain = np.full((2, *floor.start.shape), ORIGIN)
    work, runs = np.zeros((walk.jobs, machines)), np.zeros((2, walk.jobs), np.int64)
    return Paths(queue, count, work, arrive, remain, head, tail, before, after, runs)


def _weigh(walk: Walk, paths: Paths, softness: float) -> None:
    arrays = walk.arrays

    def weight(minutes: Floats) -> Floats:
        return np.exp(np.minimum(minutes / softness, 700.0))

    paths.work[:] = np.where(walk.shop.able, weight(arrays.minutes), 0.0)
    paths.head[:, 0] = ORIGIN * weight(arrays.available)
    paths.arrive[np.arange(walk.jobs), arrays.next_stage[:, 0]] = ORIGIN * weight(arrays.release)
    sweep_stages(arrays, paths, softness, 0.0, 0)
