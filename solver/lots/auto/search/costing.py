"""Costs a move by re-costing only the slots and items that it touched, and undoes it if need be."""

import numpy as np

from solver.compiled import called_kernel, lean_kernel
from solver.lots.auto.search.layout import EPSILON, NONE, NOW, SAVED, Search


@lean_kernel
def changeover(s: Search, at: int, before: int, item: int) -> tuple[float, float]:
    """Minutes and cost, as `LotsProblem.change` gives them."""
    slot, rules, new = s.slots[NOW, at], s.rules[0], s.items[NOW, item]
    pair = s.pairs[slot.machine, item]
    minutes, cost, last_syrup = -1.0, 0.0, new.syrup
    if before != NONE:
        old = s.items[NOW, before]
        row = s.line_changes[slot.layer, old.group, new.group]
        minutes, cost = row.minutes, row.cost
        if old.syrup != NONE:
            last_syrup = old.syrup
    if minutes < 0:
        minutes = 0.0
        if before != item:
            minutes = pair.setup_minutes
            cost = s.prices[slot.machine, item, slot.period * rules.prices_vary].setup
    if pair.has_tank:
        tank = s.tank_changes[last_syrup, new.syrup]
        minutes = max(minutes, tank.minutes)
        cost = max(cost, tank.cost) if rules.larger_cost else cost + tank.cost
    return minutes, cost


@lean_kernel
def stepped(excess: float, step: float) -> float:
    """Any violation counts for at least a step, or specks of them would never be cleared."""
    return excess + step if excess > EPSILON else 0.0


@lean_kernel
def copy_slot(s: Search, at: int, source: int, target: int) -> None:
    s.slots[target, at] = s.slots[source, at]
    for k in range(s.slots[source, at].count):
        s.runs[target, at, k] = s.runs[source, at, k]


@lean_kernel
def copy_item(s: Search, i: int, source: int, target: int) -> None:
    s.items[target, i] = s.items[source, i]
    for t in range(s.rules[0].periods):
        s.levels[target, i, t] = s.levels[source, i, t]


@lean_kernel
def copy_totals(s: Search, source: int, target: int) -> None:
    s.totals[target] = s.totals[source]
    if s.rules[0].has_stores:
        for t in range(s.rules[0].periods):
            s.stores[target, t] = s.stores[source, t]


@lean_kernel
def touch_slot(s: Search, at: int) -> None:
    slot, journal = s.slots[NOW, at], s.journal[0]
    if not slot.saved:
        copy_slot(s, at, NOW, SAVED)
        s.touched[0, journal.slots] = at
        journal.slots += 1
        slot.saved = 1
    slot.dirty = 1


@lean_kernel
def touch_item(s: Search, i: int) -> None:
    item, journal = s.items[NOW, i], s.journal[0]
    if not item.saved:
        copy_item(s, i, NOW, SAVED)
        s.touched[1, journal.items] = i
        journal.items += 1
        item.saved = 1
    item.dirty = 1


@called_kernel
def conclude(s: Search, keep: bool) -> None:
    """Keep the move or undo it."""
    journal = s.journal[0]
    for n in range(journal.slots):
        if not keep:
            copy_slot(s, s.touched[0, n], SAVED, NOW)
        s.slots[NOW, s.touched[0, n]].saved = 0
    for n in range(journal.items):
        if not keep:
            copy_item(s, s.touched[1, n], SAVED, NOW)
        s.items[NOW, s.touched[1, n]].saved = 0
    if keep:
        copy_totals(s, NOW, SAVED)
    elif journal.slots or journal.items:
        copy_totals(s, SAVED, NOW)
    journal.slots = journal.items = 0


@called_kernel
def changed_runs(s: Search, at: int) -> int:
    """How far a slot is from the plan under repair: a moved run counts in both its slots."""
    slot = s.slots[NOW, at]
    kept = unmatched = 0
    for k in range(slot.count):
        run = s.runs[NOW, at, k]
        for n in range(unmatched, slot.original_count):
            original = s.originals[at, n]
            if original.item == run.item and abs(original.quantity - run.quantity) < 1e-4:
                kept, unmatched = kept + 1, n + 1
                break
    return max(slot.count, slot.original_count) - kept


@called_kernel
def cost_slot(s: Search, at: int) -> int:
    """Returns the item that the machine is left set up for."""
    slot, rules, totals = s.slots[NOW, at], s.rules[0], s.totals[NOW]
    used = cost = faults = lots = 0.0
    before = slot.entering
    for k in range(slot.count):
        run = s.runs[NOW, at, k]
        pair = s.pairs[slot.machine, run.item]
        if run.before != before:
            run.changeover_minutes, run.changeover_cost = changeover(s, at, before, run.item)
            run.before = before
        price = s.prices[slot.machine, run.item, slot.period * rules.prices_vary]
        used += run.changeover_minutes + run.quantity * pair.rate
        cost += run.changeover_cost + run.quantity * price.unit
        least = pair.least if before == run.item else pair.smallest
        if run.quantity > pair.most + EPSILON and not run.pinned:
            repeats = np.ceil((run.quantity - EPSILON) / pair.most) - 1
            used += repeats * pair.repeat_minutes
            cost += repeats * pair.repeat_cost
            least += repeats * pair.least
            lots += repeats
        if run.quantity < least - EPSILON or (before != run.item and pair.smallest > pair.most):
            faults += 1
        lots += 1
        before = run.item
    faults += max(0.0, lots - rules.max_lots)
    if rules.change_penalty > 0:
        cost += rules.change_penalty * changed_runs(s, at)
    over = stepped(used - slot.capacity, rules.step_minutes)
    totals.cost += cost - slot.cost
    totals.broken += over - slot.over + faults - slot.faults
    totals.energy += (cost - slot.cost + slot.weight * (over - slot.over)) + rules.fault_weight * (
        faults - slot.faults
    )
    slot.used, slot.cost, slot.over, slot.faults, slot.dirty = used, cost, over, faults, 0
    return before


@called_kernel
def cost_item(s: Search, i: int) -> None:
    item, rules, totals = s.items[NOW, i], s.rules[0], s.totals[NOW]
    stock, untested = item.initial + item.bought, item.untested
    cost = item.bought * item.buy_cost
    owed = faults = tested = 0.0
    for t in range(rules.periods):
        level = s.levels[NOW, i, t]
        finished = level.made
        if item.has_cell:
            untested += level.made
            finished = level.held_test
            if finished < 0:
                finished = max(
                    0.0, min(item.slots, untested, level.test_goal - item.bought - tested)
                )
                if rules.whole_units:
                    finished = np.floor(finished + EPSILON)
            untested -= finished
            tested += finished
            faults += max(0.0, -untested - EPSILON)
            cost += max(untested, 0.0) * item.untested_cost
            cost += (item.slots - finished) * item.empty_cost
        stock += finished - level.demand
        on_hand = max(stock, 0.0)
        cost += on_hand * level.holding_cost + max(item.safety - on_hand, 0.0) * item.safety_cost
        owed += -stock if stock < -EPSILON else 0.0
        if rules.has_stores:
            s.stores[NOW, t].finished += on_hand - max(level.stock, 0.0)
            s.stores[NOW, t].untested += untested - level.untested
        level.stock, level.untested, level.tested = stock, untested, finished
    cost += owed * item.backlog_cost
    short = 0.0 if item.may_owe else owed
    shorter = stepped(short, rules.step_units) - stepped(item.short, rules.step_units)
    totals.cost += cost - item.cost
    totals.short += short - item.short
    totals.broken += faults - item.faults
    totals.tested += tested - item.tested
    totals.energy += (cost - item.cost + item.weight * shorter) + rules.fault_weight * (
        faults - item.faults
    )
    item.cost, item.short, item.faults, item.tested, item.dirty = cost, short, faults, tested, 0


@called_kernel
def cost_stores(s: Search) -> None:
    rules, totals = s.rules[0], s.totals[NOW]
    over = stepped(totals.tested - rules.tested_store, rules.step_units)
    for t in range(rules.periods):
        over += stepped(s.stores[NOW, t].finished - rules.warehouse, rules.step_units)
        over += stepped(s.stores[NOW, t].untested - rules.untested_store, rules.step_units)
    totals.energy += totals.store_weight * (over - totals.store_over)
    totals.broken += over - totals.store_over
    totals.store_over = over


@called_kernel
def settle(s: Search) -> None:
    """Bring the totals up to date with what has been touched."""
    rules, journal = s.rules[0], s.journal[0]
    for n in range(journal.slots):
        at = s.touched[0, n]
        while s.slots[NOW, at].dirty:
            leaving = cost_slot(s, at)
            last = s.slots[NOW, at].period + 1 == rules.periods
            if rules.carry_over and not last and s.slots[NOW, at + 1].entering != leaving:
                at += 1
                touch_slot(s, at)
                s.slots[NOW, at].entering = leaving
    for n in range(journal.items):
        if s.items[NOW, s.touched[1, n]].dirty:
            cost_item(s, s.touched[1, n])
    if rules.has_stores and journal.items:
        cost_stores(s)
