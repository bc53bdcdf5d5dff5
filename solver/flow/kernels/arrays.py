"""The shop as the kernels see it, and the look-ups and random draws that they share."""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.compiled import kernel, lean_kernel

SMOOTHING = 0.3


class ShopArrays(NamedTuple):
    """After the jobs, `item` and `group` have an entry for each machine's initial item."""

    minutes: Floats  # Job by machine.
    options: Ints  # Job by stage: the machines that the job may use, `option_count` of them.
    option_count: Ints
    next_stage: Ints  # [job, s]: the first stage from s on that it visits, or the number of stages.
    stage: Ints  # By machine.
    members: Ints  # Stage by rank: the machines, `size` of them.
    size: Ints
    twin: Ints  # By machine: equal for machines that treat every job alike.
    release: Floats
    available: Floats
    transport: Floats
    slots: Ints  # -1: no limit.
    pin: Floats  # Job by stage: the start that it must keep, or -1.
    has_setups: bool
    item: Ints
    group: Ints
    layer: Ints
    changeover: Floats  # Layer by group by group. Negative: not anticipatory. NaN: no row.
    usual_setup: Floats  # Job by machine.


@lean_kernel
def setup_between(shop: ShopArrays, machine: int, before: int, job: int) -> tuple[float, float]:
    """Setup minutes, and how many of them need the job at the machine."""
    minutes = shop.changeover[shop.layer[machine], shop.group[before], shop.group[job]]
    usual = shop.usual_setup[job, machine] * (shop.item[before] != shop.item[job])
    minutes = usual if np.isnan(minutes) else minutes
    return abs(minutes), max(-minutes, 0.0)


@kernel
def seed_kernels(seed: int) -> None:
    np.random.seed(seed)


@lean_kernel
def draw(count: int) -> int:
    return int(np.random.random() * count)


@lean_kernel
def draw_near(position: int, count: int) -> int:
    """Another position, with short and long distances about equally likely on a log scale."""
    distance = int(count ** np.random.random())
    return (position + (distance if np.random.random() < 0.5 else count - distance)) % count


@lean_kernel
def allowance(temperature: float) -> float:
    """How much worse a move may be and still pass the Metropolis test."""
    return -temperature * np.log(1.0 - np.random.random())


@lean_kernel
def copy_ints(source: Ints, target: Ints) -> None:
    """Slice assignment is several times slower to run, and takes seconds to compile."""
    for index in range(source.size):
        target[index] = source[index]


@lean_kernel
def shift_block(order: Ints, first: int, length: int, to: int) -> None:
    """Move `length` entries from `first` so that they begin at `to`."""
    low, high = min(first, to), max(first, to) + length
    middle = first if to < first else first + length
    for a, b in ((low, middle - 1), (middle, high - 1), (low, high - 1)):
        while a < b:
            order[a], order[b] = order[b], order[a]
            a, b = a + 1, b - 1


@lean_kernel
def shuffle_once(order: Ints, first: int, count: int) -> None:
    """Swap two of `count` entries from `first` on, or move one."""
    a = draw(count)
    b = draw_near(a, count) if np.random.random() < 0.5 else draw(count)
    if np.random.random() < 0.6:
        order[first + a], order[first + b] = order[first + b], order[first + a]
    else:
        shift_block(order, first + a, 1, first + b)


@lean_kernel
def mean(values: Floats) -> float:
    total = 0.0
    for index in range(values.size):
        total += values[index]
    return total / values.size


@lean_kernel
def smoothed(span: float, done: Floats) -> float:
    """Most moves leave the makespan as it is, so the machines' mean finish counts too."""
    return span + SMOOTHING * (mean(done) - span)
