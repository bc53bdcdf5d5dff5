"""The two changes that every move is made of: transfer units, and reorder a slot."""

from typing import NamedTuple

import numpy as np

from solver.compiled import called_kernel, lean_kernel
from solver.lots.auto.search.chance import below, uniform
from solver.lots.auto.search.costing import changeover, touch_item, touch_slot
from solver.lots.auto.search.layout import BOUGHT, EPSILON, NONE, NOW, STALE, Search


class Transfer(NamedTuple):
    """From no source, units are added to the plan; to no target, they are dropped."""

    item: int
    source: int
    position: int  # Of the run in the source.
    target: int
    units: float


@lean_kernel
def find_run(s: Search, at: int, item: int) -> int:
    """The position of a run of the item that may change, or NONE."""
    found = NONE
    for k in range(s.slots[NOW, at].count):
        run = s.runs[NOW, at, k]
        if run.item == item and not run.pinned and (found == NONE or uniform(s.random) < 0.5):
            found = k
    return found


@called_kernel
def best_position(s: Search, at: int, item: int) -> int:
    """Where a new run adds least to the changeovers, the next period's first one included."""
    slot, rules = s.slots[NOW, at], s.rules[0]
    if uniform(s.random) < 0.1:
        return below(s.random, slot.count + 1)
    best, lowest, before = 0, np.inf, slot.entering
    for k in range(slot.count + 1):
        minutes, cost = changeover(s, at, before, item)
        where, place = at, k
        if k == slot.count and rules.carry_over and slot.period + 1 < rules.periods:
            where, place = at + 1, 0
        if place < s.slots[NOW, where].count:
            following = s.runs[NOW, where, place]
            more_minutes, more_cost = changeover(s, where, item, following.item)
            minutes += more_minutes - following.changeover_minutes
            cost += more_cost - following.changeover_cost
            before = following.item
        score = cost + 0.2 * slot.weight * minutes + EPSILON * uniform(s.random)
        if score < lowest:
            best, lowest = k, score
    return best


@called_kernel
def remove_run(s: Search, at: int, position: int) -> None:
    slot = s.slots[NOW, at]
    slot.count -= 1
    for k in range(position, slot.count):
        s.runs[NOW, at, k] = s.runs[NOW, at, k + 1]


@called_kernel
def insert_run(s: Search, at: int, position: int, item: int) -> None:
    slot = s.slots[NOW, at]
    for k in range(slot.count, position, -1):
        s.runs[NOW, at, k] = s.runs[NOW, at, k - 1]
    slot.count += 1
    run = s.runs[NOW, at, position]
    run.item, run.quantity, run.pinned, run.before = item, 0.0, 0, STALE


@called_kernel
def join_neighbours(s: Search, at: int) -> None:
    for k in range(s.slots[NOW, at].count - 1, 0, -1):
        left, right = s.runs[NOW, at, k - 1], s.runs[NOW, at, k]
        if left.item == right.item and not (left.pinned or right.pinned):
            left.quantity += right.quantity
            remove_run(s, at, k)


@called_kernel
def take(s: Search, move: Transfer) -> float:
    """Returns the units taken: all of the run, if the rest would be too small to stand."""
    touch_slot(s, move.source)
    slot, run = s.slots[NOW, move.source], s.runs[NOW, move.source, move.position]
    pair = s.pairs[slot.machine, move.item]
    least = pair.least if run.before == move.item else pair.smallest
    units = min(move.units, run.quantity)
    if run.quantity - units < least - EPSILON:
        spare = run.quantity - least
        units = spare if spare > EPSILON and units < run.quantity - least / 2 else run.quantity
    if run.quantity - units < EPSILON:
        units = run.quantity  # Specks left behind would add up to units that nobody makes.
    run.quantity -= units
    s.levels[NOW, move.item, slot.period].made -= units
    # An empty run at a period's end prepares the machine for the next one.
    prepares = least == 0 and move.position == slot.count - 1 and run.before != move.item
    if run.quantity < EPSILON and not (prepares and uniform(s.random) < 0.2):
        remove_run(s, move.source, move.position)
        join_neighbours(s, move.source)
    return units


@called_kernel
def put(s: Search, at: int, item: int, units: float) -> bool:
    """Adds at least the smallest lot, if a new run is needed."""
    touch_slot(s, at)
    slot = s.slots[NOW, at]
    position = find_run(s, at, item)
    is_new = position == NONE or uniform(s.random) < 0.02
    if is_new:
        if slot.count == s.runs.shape[2]:
            return False
        position = best_position(s, at, item)
        insert_run(s, at, position, item)
        before = s.runs[NOW, at, position - 1].item if position else slot.entering
        pair = s.pairs[slot.machine, item]
        units = max(units, pair.least if before == item else pair.smallest)
    s.runs[NOW, at, position].quantity += units
    s.levels[NOW, item, slot.period].made += units
    if is_new:
        join_neighbours(s, at)
    return True


@called_kernel
def transfer(s: Search, move: Transfer) -> bool:
    """False if it cannot be done; the caller then undoes the whole move."""
    touch_item(s, move.item)
    item, units = s.items[NOW, move.item], move.units
    if move.source == BOUGHT:
        units = min(units, item.bought)
        item.bought -= units
        if s.rules[0].whole_units:
            units = np.ceil(units - EPSILON)
    elif move.source != NONE:
        units = take(s, move)
    if move.target == BOUGHT:
        item.bought += units
    return move.target < 0 or put(s, move.target, move.item, units)


@called_kernel
def reverse(s: Search, at: int, first: int, last: int) -> None:
    spare = s.runs.shape[1] - 1  # One slot more than the plant has is scratch space.
    while first < last:
        s.runs[NOW, spare, 0] = s.runs[NOW, at, first]
        s.runs[NOW, at, first] = s.runs[NOW, at, last]
        s.runs[NOW, at, last] = s.runs[NOW, spare, 0]
        first, last = first + 1, last - 1


@called_kernel
def rotate(s: Search, at: int, first: int, middle: int, end: int, flip: bool) -> bool:
    """Swap the stretches [first, middle) and [middle, end), unless that would reorder pins."""
    pins_left = pins_right = 0
    for k in range(first, end):
        pins_left += s.runs[NOW, at, k].pinned * (k < middle)
        pins_right += s.runs[NOW, at, k].pinned * (k >= middle)
    if pins_left * pins_right or (flip and pins_left + pins_right > 1):
        return False
    touch_slot(s, at)
    if not flip:
        reverse(s, at, first, middle - 1)
        reverse(s, at, middle, end - 1)
    reverse(s, at, first, end - 1)
    join_neighbours(s, at)
    return True
