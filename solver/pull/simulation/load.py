"""How long a queue takes to forget that it started empty."""

import math

from solver.arrays import Floats

LONGEST_WARM_UP = 50_000


def warm_up(rate: Floats, lots: Floats) -> float:
    """The pitches to discard at the start of a run; infinite if the queue grows for ever.

    Three times the sum of two relaxation times: that of the heavy-traffic diffusion, which grows
    with the variance of orders, and the time to work off orders that happen to fall together.
    """
    loads = rate / lots
    spare = 1 - float(loads.sum())
    if spare <= 0:
        return math.inf
    return 100 + 3 * (2 * float((loads / lots).sum()) / spare**2 + math.sqrt(len(lots)) / spare)


def settles(rate: Floats, lots: Floats) -> bool:
    """Whether the load is far enough below 100% for a simulation to tell the truth about it."""
    return warm_up(rate, lots) <= LONGEST_WARM_UP
