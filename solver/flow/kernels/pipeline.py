"""Annealing for roomy buffers and identical machines, dispatching from both ends of one order.

The first half of the order runs forwards, first come, first served. The second half runs the same
way through the mirrored shop, which shapes the run-out as well as the run-up. The two are judged
by how long each stage is tied up, which is far steadier than the makespan itself.

A token is a time with a job's number in its low bits. Jobs leave a stage in the order in which
its machines fall free, so keeping the last few tokens sorted is all the dispatching there is.
That needs no branch, and `LANES` trial orders run side by side in vector registers.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.arrays import Floats, Ints
from solver.compiled import kernel, lean_kernel
from solver.flow.kernels.arrays import allowance, copy_ints, shuffle_once

Tokens = NDArray[np.int32]
LANES = 32


class Pipeline(NamedTuple):
    work: Tokens  # Stage by job: the processing time, above the job bits.
    size: Ints  # Machines, by stage.
    job_bits: int  # As a mask.
    minute: float  # In token units.
    tokens: Tokens  # `LANES` for each position, after as many empty rows as a stage has machines.
    trials: Ints  # Lane by position.
    busy: Floats  # Half by stage by lane: the machines' mean finish.
    kept: Floats  # Half by stage: the same for the order that the search stands on.


@lean_kernel
def _serve(line: Pipeline, stage: int, first: int, count: int) -> None:
    size, work, mask = line.size[stage], line.work[stage], np.int32(line.job_bits)
    for row in range(first, first + count):
        own, freed = line.tokens[row * LANES :], line.tokens[(row - size) * LANES :]
        for lane in range(LANES):
            job = np.uint32(own[lane] & mask)
            own[lane] = max(np.int32(freed[lane] & ~mask | job), own[lane]) + work[job]
        for back in range(1, min(size, row - first + 1)):
            pair = line.tokens[(row - back) * LANES :]
            for lane in range(LANES):
                low, high = pair[lane], pair[lane + LANES]
                pair[lane], pair[lane + LANES] = min(low, high), max(low, high)


@kernel
def run_half(line: Pipeline, half: int, stages: int) -> None:
    """Send one half of every trial through its first `stages` stages. Half 1 is mirrored."""
    jobs = line.trials.shape[1]
    count = jobs - jobs // 2 if half else jobs // 2
    first = line.tokens.size // LANES - jobs
    for position in range(count):
        row, source = line.tokens[(first + position) * LANES :], position
        if half:
            source = jobs - 1 - position
        for lane in range(LANES):
            row[lane] = line.trials[lane, source]
    for turn in range(stages):
        stage = line.size.size - 1 - turn if half else turn
        _serve(line, stage, first, count)
        busy, share = line.busy[half, stage], 1 / (line.minute * line.size[stage])
        for lane in range(LANES):
            busy[lane] = 0.0
        for back in range(line.size[stage]):
            row = line.tokens[(first + count - 1 - back) * LANES :]
            for lane in range(LANES):
                busy[lane] += (row[lane] & ~line.job_bits) * share


@lean_kernel
def _cost(line: Pipeline, lane: int, soft: float, limit: float) -> float:
    """A soft maximum over the stages of their time in both halves."""
    longest = total = 0.0
    for stage in range(line.size.size):
        longest = max(longest, line.busy[0, stage, lane] + line.busy[1, stage, lane])
    if longest > limit:
        return np.inf
    for stage in range(line.size.size):
        total += np.exp((line.busy[0, stage, lane] + line.busy[1, stage, lane] - longest) / soft)
    return longest + soft * np.log(total)


@kernel
def anneal_pipeline(
    line: Pipeline, order: Ints, soft: float, temperature: float, steps: int
) -> None:
    cost, middle = np.inf, order.size // 2
    for step in range(steps):
        # Moves within one half need only that half run again.
        front, back = step % 3 != 1, step % 3 != 2
        first, last = 0 if front else middle, order.size if back else middle
        for lane in range(LANES):
            copy_ints(order, line.trials[lane])
            if step:
                shuffle_once(line.trials[lane], first, last - first)
        for half in range(2):
            if back if half else front:
                run_half(line, half, line.size.size)
            else:
                for stage in range(line.size.size):
                    for lane in range(LANES):
                        line.busy[half, stage, lane] = line.kept[half, stage]
        chosen, least = -1, cost + allowance(temperature)
        for lane in range(LANES):
            tried = _cost(line, lane, soft, least)
            if tried < least and abs(tried - cost) > 1e-9:
                chosen, least = lane, tried
        if chosen >= 0:
            cost = least
            copy_ints(line.trials[chosen], order)
            for stage in range(line.size.size):
                line.kept[0, stage] = line.busy[0, stage, chosen]
                line.kept[1, stage] = line.busy[1, stage, chosen]
