"""Seeded random numbers that belong to one search (Marsaglia's xorshift, scrambled)."""

import numpy as np

from solver.compiled import lean_kernel


@lean_kernel
def uniform(state: np.ndarray) -> float:
    x = state[0]
    x ^= x >> np.uint64(12)
    x ^= x << np.uint64(25)
    x ^= x >> np.uint64(27)
    state[0] = x
    return float(np.int64((x * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(11))) / 2.0**53


@lean_kernel
def below(state: np.ndarray, count: int) -> int:
    return int(uniform(state) * count)
