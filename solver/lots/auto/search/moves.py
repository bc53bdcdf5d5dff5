"""Chooses transfers: one at random to open a move, then others that mend what it upset.

Amounts are the ones at which a cost changes slope: they fill a period, clear an overload,
use up a stock, cover a backlog, or fill a tank or a test cell.
"""

import numpy as np

from solver.compiled import called_kernel, lean_kernel
from solver.lots.auto.search.chance import below, uniform
from solver.lots.auto.search.editing import Transfer, find_run
from solver.lots.auto.search.layout import BOUGHT, EPSILON, NONE, NOW, SAVED, Search


@lean_kernel
def no_transfer() -> Transfer:
    return Transfer(NONE, NONE, NONE, NONE, 0.0)


@lean_kernel
def checked(
    s: Search, item: int, source: int, position: int, target: int, units: float
) -> Transfer:
    if s.rules[0].whole_units:
        units = np.ceil(units - EPSILON)
    if not 0 <= units < np.inf or source == target or (source >= 0 and position == NONE):
        return no_transfer()
    return Transfer(item, source, position, target, units)


@lean_kernel
def any_slot(s: Search, item: int, period: int) -> int:
    """A slot of that period in which the item can be made, or NONE."""
    count, rules = s.items[NOW, item].machine_count, s.rules[0]
    if not count or not rules.first_free <= period < rules.periods:
        return NONE
    return s.machines_of[item, below(s.random, count)] * rules.periods + period


@called_kernel
def running_slot(s: Search, item: int, period: int, step: int, other_than: int) -> int:
    """The nearest slot that runs the item, from `period` on in the direction of `step`."""
    count, rules = s.items[NOW, item].machine_count, s.rules[0]
    turn = below(s.random, count)
    while rules.first_free <= period < rules.periods:
        if s.levels[NOW, item, period].made > EPSILON:
            for n in range(turn, turn + count):
                at = s.machines_of[item, n - count * (n >= count)] * rules.periods + period
                if at != other_than and find_run(s, at, item) != NONE:
                    return at
        period += step
    return NONE


@lean_kernel
def room(s: Search, at: int, item: int) -> float:
    """How many more units fit in a slot: negative when it is overloaded."""
    slot = s.slots[NOW, at]
    units = (slot.capacity - slot.used) / max(s.pairs[slot.machine, item].rate, 1e-12)
    return np.floor(units + EPSILON) if s.rules[0].whole_units else units


@lean_kernel
def lowest_stock(s: Search, item: int, first: int, end: int) -> float:
    """The least stock over those periods, now and then counted from the safety level."""
    details, lowest = s.items[NOW, item], np.inf
    for t in range(first, end):
        level = s.levels[NOW, item, t]
        # With a test cell, some stock is there only because the slots cannot test it later.
        lowest = min(lowest, level.stock + level.untested - level.reserve)
    return lowest - details.safety * (details.safety > 0 and uniform(s.random) < 0.6)


@lean_kernel
def some_stock(s: Search, item: int, first: int, end: int) -> float:
    """The size of the least stock or of a backlog, over all or part of those periods."""
    if uniform(s.random) < 0.3:
        first = first + below(s.random, end - first)
        end = first + 1
    return abs(lowest_stock(s, item, first, end))


@called_kernel
def amount(s: Search, item: int, source: int, position: int, target: int) -> float:
    periods, pick = s.rules[0].periods, uniform(s.random)
    known = source if source >= 0 else target
    slot = s.slots[NOW, known]
    pair = s.pairs[slot.machine, item]
    quantity = s.runs[NOW, source, position].quantity if source >= 0 else pair.smallest
    if pick < 0.3:
        return quantity
    if s.items[NOW, item].has_cell and target >= 0 and uniform(s.random) < 0.3:
        free = s.items[NOW, item].slots - s.levels[NOW, item, s.slots[NOW, target].period].made
        if free > EPSILON:
            return free
    if s.rules[0].whole_units and uniform(s.random) < 0.3:
        return 1.0 + below(s.random, 3)
    if pick < 0.6:
        other = s.slots[NOW, target].period if min(source, target) >= 0 else periods
        if other != slot.period:
            return some_stock(s, item, min(other, slot.period), max(other, slot.period))
    if pick < 0.75 and target >= 0:
        return room(s, target, item)
    if pick < 0.8 and source >= 0 and slot.over > 0:
        return -room(s, source, item)
    if pick < 0.9 and pair.most < np.inf:
        if target >= 0 and (source < 0 or uniform(s.random) < 0.5):
            there = find_run(s, target, item)
            most = s.pairs[s.slots[NOW, target].machine, item].most
            held = s.runs[NOW, target, there].quantity if there != NONE else 0.0
            return most * (np.floor((held + EPSILON) / most) + 1) - held
        return quantity - pair.most * (np.ceil((quantity - EPSILON) / pair.most) - 1)
    if pick < 0.84:
        return quantity - pair.smallest
    return max(quantity, s.levels[NOW, item, slot.period].demand) * uniform(s.random) ** 3


@called_kernel
def opening(s: Search, at: int) -> Transfer:
    """Shift, resize or drop one of the slot's runs, or add one somewhere."""
    slot, rules, pick = s.slots[NOW, at], s.rules[0], uniform(s.random)
    source, position, target = at, below(s.random, slot.count), NONE
    item = s.runs[NOW, at, position].item
    if not slot.count or s.runs[NOW, at, position].pinned or pick < 0.05:
        item = below(s.random, s.items.shape[1])
        source, target = NONE, any_slot(s, item, slot.period)
        if target == NONE and not (s.items[NOW, item].may_buy and not rules.first_free):
            return no_transfer()
    elif pick < 0.1:
        source, target = NONE, at
    elif pick < 0.45:
        step = 2 * below(s.random, 2) - 1
        target = running_slot(s, item, slot.period + step * (pick < 0.37), step, at)
    elif pick < 0.93:
        reach = 1 if pick < 0.8 else 4
        period = slot.period + below(s.random, 2 * reach + 1) - reach
        target = any_slot(s, item, period)
        if target == NONE:
            return no_transfer()
        if period != slot.period and uniform(s.random) < 0.5:
            target = at + period - slot.period
    if s.items[NOW, item].may_buy and not rules.first_free:
        if source == NONE and target == NONE:
            stock = lowest_stock(s, item, 0, 1 + below(s.random, rules.periods))
            source, target = (BOUGHT, NONE) if stock > 0 else (NONE, BOUGHT)
            return checked(s, item, source, NONE, target, abs(stock))
        if uniform(s.random) < 0.5 and min(source, target) == NONE:
            source, target = (BOUGHT, target) if source == NONE else (source, BOUGHT)
    return checked(s, item, source, position, target, amount(s, item, source, position, target))


@called_kernel
def counter(s: Search, last: Transfer) -> Transfer:
    """Send another item the other way: all of a run, or as many minutes as were moved."""
    slot = s.slots[NOW, last.target]
    position = below(s.random, slot.count)
    if s.rules[0].whole_units and uniform(s.random) < 0.6:
        for _ in range(min(slot.count, 5)):  # Look for an item that needs no new run there.
            other = s.runs[NOW, last.target, position].item
            if other != last.item and find_run(s, last.source, other) != NONE:
                break
            position = position + 1 if position + 1 < slot.count else 0
    run = s.runs[NOW, last.target, position]
    if run.pinned or run.item == last.item:
        return no_transfer()
    if s.pairs[s.slots[NOW, last.source].machine, run.item].most <= 0:
        return no_transfer()
    units = run.quantity
    if slot.over > 0 and uniform(s.random) < 0.6:
        units = -room(s, last.target, run.item)
    return checked(s, run.item, last.target, position, last.source, units)


@called_kernel
def relieve(s: Search, at: int, spared: int) -> Transfer:
    """Move an overload to a neighbouring run of one of the slot's items, or drop it."""
    slot = s.slots[NOW, at]
    position = below(s.random, slot.count)
    if s.runs[NOW, at, position].item == spared:
        position = below(s.random, slot.count)
    run = s.runs[NOW, at, position]
    if run.pinned:
        return no_transfer()
    units = -room(s, at, run.item)
    has_stock = s.levels[NOW, run.item, slot.period].stock >= units
    may_wait = has_stock or s.items[NOW, run.item].may_owe
    step = 1 if may_wait and uniform(s.random) < 0.7 else -1
    target = running_slot(s, run.item, slot.period, step, at)
    if target == NONE and step < 0:
        target = any_slot(s, run.item, slot.period - below(s.random, 2))
    return checked(s, run.item, at, position, target, units)


@called_kernel
def cover(s: Search, item: int) -> Transfer:
    """Bring units forward to the run before the first period that the move left short."""
    periods, first = s.rules[0].periods, 0
    while first < periods:
        stock = s.levels[NOW, item, first].stock
        if stock < min(0.0, s.levels[SAVED, item, first].stock) - EPSILON:
            break
        first += 1
    if first == periods:
        return no_transfer()
    target = running_slot(s, item, first, -1, NONE)
    source = running_slot(s, item, first + 1, 1, NONE)
    if target == NONE:
        return no_transfer()
    if source == NONE:
        return checked(s, item, NONE, NONE, target, -lowest_stock(s, item, first, periods))
    units = -lowest_stock(s, item, first, s.slots[NOW, source].period)
    return checked(s, item, source, find_run(s, source, item), target, units)


@called_kernel
def draw_into(s: Search, at: int, item: int) -> Transfer:
    """Use a slot's spare minutes on an item: postpone its earlier run, or clear its backlog."""
    period, periods = s.slots[NOW, at].period, s.rules[0].periods
    if s.levels[NOW, item, period].stock < -EPSILON:
        source = running_slot(s, item, period + 1, 1, at)
        end = periods if source == NONE else s.slots[NOW, source].period
        units = some_stock(s, item, period, end)
    else:
        source = running_slot(s, item, period, -1, at)
        if source == NONE:
            return no_transfer()
        units = lowest_stock(s, item, s.slots[NOW, source].period, period)
    if uniform(s.random) < 0.8:
        units = min(units, room(s, at, item))
    if units < EPSILON:
        return no_transfer()
    return checked(
        s, item, source, NONE if source == NONE else find_run(s, source, item), at, units
    )


@called_kernel
def shed(s: Search, at: int, item: int) -> Transfer:
    """Give back what a new run had to make beyond need, out of the item's next run."""
    period = s.slots[NOW, at].period
    source = running_slot(s, item, period, 1, at)
    source = at if source == NONE else source
    units = lowest_stock(s, item, s.slots[NOW, source].period, s.rules[0].periods)
    if units < EPSILON:
        return no_transfer()
    return checked(s, item, source, find_run(s, source, item), NONE, units)


@called_kernel
def sequel(s: Search, last: Transfer) -> Transfer:
    """The next transfer of a move that is not yet good enough."""
    journal = s.journal[0]
    for n in range(journal.slots - 1, -1, -1):
        at = s.touched[0, n]
        if (
            s.slots[NOW, at].over > s.slots[SAVED, at].over
            and s.slots[NOW, at].period >= s.rules[0].first_free
        ):
            # Whole units seldom fit a neighbour's spare minutes, so they are better exchanged.
            exchanges = uniform(s.random) < (0.7 if s.rules[0].whole_units else 0.4)
            if at == last.target and last.source >= 0 and exchanges:
                return counter(s, last)
            return relieve(s, at, last.item)
    pick = uniform(s.random)
    if last.item != NONE:
        item, before = s.items[NOW, last.item], s.items[SAVED, last.item]
        if item.short > before.short or (item.may_owe and pick < 0.5):
            move = cover(s, last.item)
            if move.item != NONE or not item.may_owe:
                return move
        pick = uniform(s.random)
        if last.target >= 0:
            end = s.rules[0].periods - 1
            grown = s.levels[NOW, last.item, end].stock - s.levels[SAVED, last.item, end].stock
            if grown > EPSILON and pick < 0.7:
                return shed(s, last.target, last.item)
            if pick < 0.2 and last.source >= 0:
                return counter(s, last)
    at, item_index = s.touched[0, below(s.random, journal.slots)], last.item
    if last.target >= 0 and pick < 0.55:
        at = last.target
    elif journal.slots and s.slots[NOW, at].count:
        item_index = s.runs[NOW, at, below(s.random, s.slots[NOW, at].count)].item
    else:
        return no_transfer()
    return draw_into(s, at, item_index)
