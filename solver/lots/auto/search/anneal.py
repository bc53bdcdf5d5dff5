"""The annealing loop. Overload, shortage and full stores are allowed, at prices that adapt."""

import numpy as np

from solver.compiled import called_kernel, lean_kernel, lean_loop
from solver.lots.auto.search.chance import below, uniform
from solver.lots.auto.search.costing import conclude, copy_item, copy_slot, settle, stepped
from solver.lots.auto.search.editing import rotate, transfer
from solver.lots.auto.search.layout import BEST, LONGEST_MOVE, NONE, NOW, Search
from solver.lots.auto.search.moves import no_transfer, opening, sequel
from solver.lots.auto.search.outlook import OPENING, goes_on, learn, situation
from solver.lots.auto.search.reference import by_reference

REORDER_SHARE = 0.2
NEGLIGIBLE = 1e-7


@called_kernel
def reorder(s: Search, at: int) -> bool:
    """Rotate or reverse part of a slot, and now and then lead the next one with its last item."""
    slot = s.slots[NOW, at]
    first, last = below(s.random, slot.count), below(s.random, slot.count - 1)
    first, last = min(first, last), max(first, last + (last >= first))
    if uniform(s.random) < 0.25:
        first, last = (0, last) if uniform(s.random) < 0.3 else (first, slot.count - 1)
    middle = first + 1 + below(s.random, last - first)
    for _ in range(2):
        if not rotate(s, at, first, middle, last + 1, uniform(s.random) < 0.15):
            return False
        slot = s.slots[NOW, at]
        if last + 1 < slot.count or slot.period + 1 == s.rules[0].periods:
            break
        item, middle = s.runs[NOW, at, slot.count - 1].item, 0
        at += 1
        for k in range(1, s.slots[NOW, at].count):
            if s.runs[NOW, at, k].item == item:
                middle = k
        if not middle:
            break
        first, last = 0, middle + below(s.random, s.slots[NOW, at].count - middle)
    return True


@lean_kernel
def is_best(s: Search) -> bool:
    now, best = s.totals[NOW], s.totals[BEST]
    if abs(now.broken - best.broken) > NEGLIGIBLE:
        return now.broken < best.broken
    if abs(now.short - best.short) > NEGLIGIBLE * (1 + best.short):
        return now.short < best.short
    return now.cost < best.cost - NEGLIGIBLE


@called_kernel
def keep_as_best(s: Search) -> None:
    for at in range(s.slots.shape[1]):
        copy_slot(s, at, NOW, BEST)
    for i in range(s.items.shape[1]):
        copy_item(s, i, NOW, BEST)
    s.totals[BEST] = s.totals[NOW]


@lean_kernel
def adapted(weight: float, violated: bool, strictness: float, least: float, most: float) -> float:
    """Settles where the limit is violated one time in `strictness` + 1."""
    step = min(0.03 + 0.002 * strictness, 0.5)
    return min(most, max(least, weight * (1 + step if violated else 1 - step / strictness)))


@called_kernel
def reweigh(s: Search, strictness: float) -> None:
    """Adapt each price, and add the totals up afresh so that rounding cannot build up."""
    rules, totals = s.rules[0], s.totals[NOW]
    per_unit, per_minute, most = (
        rules.least_unit_weight,
        rules.least_minute_weight,
        rules.most_weight,
    )
    totals.store_weight = adapted(
        totals.store_weight, totals.store_over > 0, 5 * strictness, per_unit / 10, 1e3 * most
    )
    cost = short = faults = over = 0.0
    penalty = totals.store_weight * totals.store_over
    for at in range(s.slots.shape[1]):
        slot = s.slots[NOW, at]
        if slot.used > 0.7 * slot.capacity:
            slot.weight = adapted(slot.weight, slot.over > 0, strictness, per_minute, 1e3 * most)
        cost, faults, over = cost + slot.cost, faults + slot.faults, over + slot.over
        penalty += slot.weight * slot.over
    for i in range(s.items.shape[1]):
        item = s.items[NOW, i]
        item.weight = adapted(item.weight, item.short > 0, 5 * strictness, per_unit, most)
        cost, faults, short = cost + item.cost, faults + item.faults, short + item.short
        penalty += item.weight * stepped(item.short, rules.step_units)
    totals.cost, totals.short, totals.broken = cost, short, faults + over + totals.store_over
    totals.energy = cost + penalty + rules.fault_weight * faults
    conclude(s, True)


@lean_loop
def anneal(
    search: Search, moves: int, temperature: float, strictness: float, reorders: bool
) -> None:
    """A move is a chain of changes, which ends as soon as the plan is good enough to keep.

    This is one function because each level of calls compiles all that is below it again.
    """
    s = by_reference(search)
    rules, totals, size = s.rules[0], s.totals[NOW], s.slots.shape[1] + s.items.shape[1]
    settle(s)  # Whatever was loaded since the last call.
    next_reweigh = next_copy = 0
    for n in range(moves):
        if n == next_reweigh:
            reweigh(s, strictness)
            next_reweigh += 200 + 10 * size
        if n >= next_copy and is_best(s):
            keep_as_best(s)
            next_copy = n + size // 4  # Copying on every gain would cost more than the moves.

        limit = totals.energy - temperature * np.log(1 - uniform(s.random))
        period = rules.first_free + below(s.random, rules.periods - rules.first_free)
        at = below(s.random, s.pairs.shape[0]) * rules.periods + period
        reordering = reorders and s.slots[NOW, at].count > 1 and uniform(s.random) < REORDER_SHARE
        move, accepted, where = no_transfer(), False, OPENING
        for step in range(LONGEST_MOVE):
            if step == 0 and reordering:
                done = reorder(s, at)
            else:
                move = sequel(s, move) if step else opening(s, at)
                done = move.item != NONE and transfer(s, move)
            if done:
                settle(s)
                accepted = totals.energy <= limit
            if step or not reordering:
                learn(s, where, accepted, temperature)
            if accepted or not done:
                break
            where = situation(s, step + 1, temperature)
            if not goes_on(s, where):
                break
        conclude(s, accepted)
