"""Annealing for a plain line: one machine a stage, and every job in one order throughout.

With the times from both ends at hand, a run of jobs is tried in every place for the price of
one schedule (Taillard, 1990). Arrays are stage by position, so those trials are vectorised.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.arrays import Ints
from solver.compiled import kernel
from solver.flow.kernels.arrays import allowance, copy_ints, draw, shift_block

Singles = NDArray[np.float32]
SWAP_SHARE = 0.5
LONGEST_RUN = 8


class Line(NamedTuple):
    minutes: Singles  # Job by stage.
    gate: Singles  # By stage: 0 where a job blocks until the next machine is clear, else -inf.


@kernel
def _fill_heads(line: Line, order: Ints, heads: Singles, first: int, last: int) -> None:
    """`heads[stage, p]`: when the first p jobs have left the stage. A spare last row holds 0."""
    minutes, gate = line
    for position in range(first, last):
        job, moment = order[position], np.float32(0)
        for stage in range(gate.size):
            moment = max(moment, heads[stage, position]) + minutes[job, stage]
            moment = max(moment, heads[stage + 1, position] + gate[stage])
            heads[stage, position + 1] = moment


@kernel
def _fill_tails(line: Line, order: Ints, tails: Singles, last: int) -> None:
    """`tails[stage, p]`: the time left once the stage is clear for the job at p."""
    minutes, gate = line
    for position in range(last - 1, -1, -1):
        job, left = order[position], np.float32(0)
        for stage in range(gate.size - 1, -1, -1):
            after = max(left, tails[stage, position + 1])
            tails[stage + 1, position] = max(left, after + gate[stage])
            left = after + minutes[job, stage]
        tails[0, position] = left


@kernel
def _copy_columns(source: Singles, first: int, target: Singles, to: int, count: int) -> None:
    for stage in range(source.shape[0]):
        theirs, ours = source[stage, first:], target[stage, to:]
        for position in range(count):
            ours[position] = theirs[position]


@kernel
def _append_everywhere(line: Line, job: int, heads: Singles, trial: Singles, count: int) -> None:
    """The heads after `job` has followed each of `count` beginnings. `trial` may be `heads`."""
    for stage in range(line.gate.size):
        minutes, gate = line.minutes[job, stage], line.gate[stage]
        here, below, out = heads[stage], heads[stage + 1], trial[stage]
        above = trial[stage - 1]  # The spare row, at the first stage.
        for p in range(count):
            out[p] = max(max(above[p], here[p]) + minutes, below[p] + gate)


@kernel
def _join(heads: Singles, tails: Singles, skip: int, spans: Singles, count: int) -> None:
    for p in range(count):
        spans[p] = 0
    for stage in range(heads.shape[0] - 1):
        head, tail = heads[stage], tails[stage, skip:]
        for p in range(count):
            spans[p] = max(spans[p], head[p] + tail[p])


@kernel
def _least(spans: Singles, count: int, but: int) -> int:
    """Searched from a random place, so that ties fall evenly."""
    spans[but] = np.inf
    best, offset, least = but, draw(count), spans[but]
    for first, last in ((offset, count), (0, offset)):
        for p in range(first, last):
            if spans[p] < least:
                best, least = p, spans[p]
    return best


class Work(NamedTuple):
    """Heads and tails of the current order, and room for trials."""

    heads: Singles
    tails: Singles
    other_heads: Singles
    other_tails: Singles
    trial: Singles
    spare: Singles
    spans: Singles
    rest: Ints


@kernel
def _best_place(line: Line, order: Ints, work: Work, first: int, length: int) -> int:
    """Where a run of jobs does best, other than where it is. Leaves makespans in `work.spans`."""
    others = order.size - length
    for p in range(others):
        work.rest[p] = order[p if p < first else p + length]
    _copy_columns(work.heads, 0, work.other_heads, 0, first + 1)
    _copy_columns(work.tails, first + length, work.other_tails, first, others - first + 1)
    _fill_heads(line, work.rest, work.other_heads, first, others)
    _fill_tails(line, work.rest, work.other_tails, first)
    source, target, spare = work.other_heads, work.trial, work.spare
    for p in range(first, first + length):
        _append_everywhere(line, order[p], source, target, others + 1)
        source, target, spare = target, spare, target
    _join(source, work.other_tails, 0, work.spans, others + 1)
    return _least(work.spans, others + 1, first)


@kernel
def _best_partner(line: Line, order: Ints, work: Work, first: int, by_stage: Singles) -> int:
    """The likeliest job to swap with, judging each half of the swap on its own."""
    count, trial, spans = order.size, work.trial, work.spans
    _append_everywhere(line, order[first], work.heads, trial, count)
    _join(trial, work.tails, 1, spans, count)
    moment, span = work.spare[0], work.spare[1]
    for job in range(count):
        moment[job] = span[job] = 0
    for stage in range(line.gate.size):
        here, tail = work.heads[stage, first], work.tails[stage, first + 1]
        below, minutes = work.heads[stage + 1, first] + line.gate[stage], by_stage[stage]
        for job in range(count):
            moment[job] = max(max(moment[job], here) + minutes[job], below)
            span[job] = max(span[job], moment[job] + tail)
    for p in range(count):
        spans[p] += span[order[p]]
    return _least(spans, count, first)


@kernel
def _span_after_swap(line: Line, order: Ints, work: Work, low: int, high: int) -> float:
    for stage in range(line.gate.size):
        work.other_heads[stage, low] = work.heads[stage, low]
    _fill_heads(line, order, work.other_heads, low, high)
    span = np.float32(0)
    for stage in range(line.gate.size):
        span = max(span, work.other_heads[stage, high] + work.tails[stage, high])
    return float(span)


@kernel
def anneal_line(
    line: Line,
    by_stage: Singles,
    work: Work,
    order: Ints,
    best: Ints,
    record: float,
    temperature: float,
    steps: int,
) -> float:
    """Walk on from `order`. An order below `record` goes to `best`; returns the new record."""
    count = order.size
    low, high = 0, count
    for _ in range(steps):
        if high > low:
            _fill_heads(line, order, work.heads, low, count)
            _fill_tails(line, order, work.tails, high)
        span = work.heads[line.gate.size - 1, count]
        if span < record:
            record = span
            copy_ints(order, best)
        limit, low, high = span + allowance(temperature), 0, 0
        if np.random.random() < SWAP_SHARE:
            a = draw(count)
            b = _best_partner(line, order, work, a, by_stage)
            if work.spans[b] - span <= limit + 2 * temperature:
                order[a], order[b] = order[b], order[a]
                if _span_after_swap(line, order, work, min(a, b), max(a, b) + 1) <= limit:
                    low, high = min(a, b), max(a, b) + 1
                else:
                    order[a], order[b] = order[b], order[a]
        else:
            length = int(min(LONGEST_RUN, count - 1) ** (np.random.random() ** 2) + 0.3)
            first = draw(count - length + 1)
            to = _best_place(line, order, work, first, length)
            if work.spans[to] <= limit:
                shift_block(order, first, length, to)
                low, high = min(first, to), max(first, to) + length
    return record
