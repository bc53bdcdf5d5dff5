"""The compiled loops of the simulator."""

import math

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from solver.arrays import Floats, Ints
from solver.compiled import inline_kernel, kernel

Bits = NDArray[np.uint64]

# Lead times are counted in 64 bins to each doubling, from 1 pitch to about a million.
BINS = 64 * 20
LEAD_TIMES = np.array([2.0 ** (k // 64) * (1 + (k % 64 + 0.5) / 64) for k in range(BINS)])
BIN_VARIANCE = 0.005**2  # Relative. Keeps a very large demand from seeing the bins as steps.
LARGEST_SUMMED_POINT = 50


@inline_kernel
def _bin(lead_time: float) -> int:
    """The exponent and the first six bits of the mantissa."""
    return min(int(np.float64(lead_time).view(np.int64) >> 46) - (1023 << 6), BINS - 1)


@inline_kernel
def _next_free(free: Bits, pitch: int) -> int:
    """The first free pitch from `pitch` on. All are free beyond the end of `free`."""
    word = pitch >> 6
    if word >= len(free):
        return pitch
    bits = free[word] >> np.uint64(pitch & 63)
    while bits == 0:
        word += 1
        pitch = word << 6
        if word == len(free):
            return pitch
        bits = free[word]
    return pitch + int(np.int64(trailing_zeros(bits)))


@kernel
def serve(free: Bits, releases: Floats, first: float, last: float, counts: Floats) -> None:
    """Give each order the next free pitch, and count the lead times of those in first..last.

    Each row of `releases` is a possible history of one item. All are counted, but only the top
    row, which comes last, takes its pitches from the items below.
    """
    for row in range(len(releases) - 1, -1, -1):
        pitch = -1
        for release in releases[row]:
            if release >= 64 * len(free):
                break
            pitch = _next_free(free, max(int(release) + 1, pitch + 1))
            if row == 0 and pitch < 64 * len(free):
                free[pitch >> 6] ^= np.uint64(1) << np.uint64(pitch & 63)
            if first <= release < last:
                counts[_bin(pitch + 1 - release)] += 1


@inline_kernel
def _trigger(orders: int, lot: float) -> int:
    """The unit of demand that releases an order."""
    return math.ceil(orders * lot - 1e-9)


@kernel
def serve_first_stockout(
    rng: np.random.Generator, rate: Floats, lots: Floats, points: Floats, pitches: int
) -> tuple[Ints, Ints]:
    """For each pitch, the item made (or -1) and its demand from release to delivery.

    Demand is drawn pitch by pitch only while an item has an order waiting.
    """
    count = len(rate)
    made, demand = np.full(pitches, -1), np.zeros(pitches, np.int64)
    order = np.ones(count, np.int64)  # The oldest one not yet delivered.
    since = np.full(count, -1)  # Demand since its release; negative before.
    release = np.empty(count)
    for i in range(count):
        release[i] = rng.standard_gamma(np.ceil(rng.random() * lots[i])) / rate[i]
    for pitch in range(pitches):
        chosen, least_cover = -1, np.inf
        for i in range(count):
            if since[i] < 0:
                if release[i] > pitch:
                    continue
                since[i] = rng.poisson(rate[i] * (pitch - release[i]))
            stock = points[i] + order[i] * lots[i] - _trigger(order[i], lots[i]) - since[i]
            if stock / rate[i] < least_cover:
                chosen, least_cover = i, stock / rate[i]
            since[i] += rng.poisson(rate[i])
        if chosen >= 0:
            i = chosen
            made[pitch], demand[pitch] = i, since[i]
            since[i] -= _trigger(order[i] + 1, lots[i]) - _trigger(order[i], lots[i])
            order[i] += 1
            if since[i] < 0:
                release[i] = pitch + 1 + rng.standard_gamma(float(-since[i])) / rate[i]
    return made, demand


@kernel
def poisson_at_most(point: int, means: Floats) -> Floats:
    """For each mean, the chance that a Poisson variable is at most `point`."""
    chances = np.empty(len(means))
    shape = point + 1.0
    spread = math.sqrt(2 * (1 / shape + BIN_VARIANCE) / 9)
    for index, mean in enumerate(means):
        if point > LARGEST_SUMMED_POINT:  # Wilson and Hilferty's cube root: within 0.0001.
            root = (mean / shape) ** (1 / 3) - 1 + 1 / (9 * shape)
            chances[index] = math.erfc(root / spread) / 2
        else:
            term = total = math.exp(-mean)
            for units in range(1, point + 1):
                term *= mean / units
                total += term
            chances[index] = total
    return chances
