"""Golden-section search."""

from collections.abc import Callable

GOLDEN = (5**0.5 - 1) / 2


def golden_section(cost: Callable[[float], float], low: float, high: float, within: float) -> float:
    """Near the least of a cost with one dip. A tie, as between infinities, goes to the right."""
    left, right = high - GOLDEN * (high - low), low + GOLDEN * (high - low)
    at_left, at_right = cost(left), cost(right)
    while high - low > within:
        if at_left < at_right:
            high, right, at_right = right, left, at_left
            left = high - GOLDEN * (high - low)
            at_left = cost(left)
        else:
            low, left, at_left = left, right, at_right
            right = low + GOLDEN * (high - low)
            at_right = cost(right)
    return left if at_left < at_right else right
