"""A slot whose changeovers need not join up into one order. It gives a true bound, and no plan."""

import numpy as np

from solver.arrays import Flags, Floats
from solver.changeovers import UNPREPARED
from solver.lots.auto.mip.linear import Terms, Value, ones
from solver.lots.auto.mip.model import LotModel, Slot

Counts = dict[int, Value]  # By item: how often a machine changes from it, or to it.


def add_relaxed(model: LotModel, slot: Slot, in_pairs: bool) -> None:
    """`in_pairs` prices each changeover exactly, which takes a variable for every pair of items."""
    m, t, opening = slot.machine, slot.period, slot.state
    items = np.flatnonzero(model.traits.usable[m]).tolist()
    if not items:
        return
    left = {node: model.real() for node in sorted({*items, *opening})}
    reached = {item: model.real() for item in items}
    (_price_pairs if in_pairs else _price_ends)(model, slot, left, reached)

    busy = model.real(1)  # Whether the slot has any change of item.
    for item in items:
        was, runs, units = opening.get(item, 0.0), model.whole(), model.real()
        repeats = model.whole(model.most_lots(slot, item))
        model.charge(slot, repeats, *model.problem.change_on(m)(item, item, t))
        for ways in (reached[item], was), (reached[item], repeats), (busy, was):
            model.at_least([*ones(ways), (-1.0, runs)], 0)
        model.limit_units(slot, item, units, runs, ones([reached[item]]), ones([repeats]))
        model.make(slot, item, units, runs)

    slot.state = {node: model.real(1) for node in left}
    model.equal(ones(slot.state.values()), 1)
    for node, closing in slot.state.items():
        entered = reached.get(node, 0.0)
        model.equal(ones([opening.get(node, 0.0), entered]) + ones([left[node], closing], -1.0), 0)
        # After any change, the machine ends on an item that was changed to.
        model.at_most([*ones([closing, busy]), (-1.0, entered)], 1)


def _price_pairs(model: LotModel, slot: Slot, left: Counts, reached: Counts) -> None:
    change = model.problem.change_on(slot.machine)
    leaving: dict[int, Terms] = {node: [] for node in left}
    for item, times in reached.items():
        arcs = {before: model.real() for before in left if before != item}
        for before, arc in arcs.items():
            model.charge(slot, arc, *change(before, item, slot.period))
            leaving[before].append((1.0, arc))
        model.equal([*ones(arcs.values()), (-1.0, times)], 0)
    for node, times in left.items():
        model.equal([*leaving[node], (-1.0, times)], 0)


def _price_ends(model: LotModel, slot: Slot, left: Counts, reached: Counts) -> None:
    """A changeover pays only for leaving one item and for reaching another."""
    nodes, items = np.array(list(left)), np.array(list(reached))
    change = model.problem.change(slot.machine, nodes[:, None], items, slot.period)
    slot.lots += ones(reached.values())
    for matrix, terms in (change.minutes, slot.minutes), (change.cost, model.cost):
        prices = _split(np.where(nodes[:, None] == items, np.inf, matrix), nodes != UNPREPARED)
        for price, counts in zip(prices, (left, reached), strict=True):
            terms += zip(price.tolist(), counts.values(), strict=True)


def _split(changeover: Floats, prepared: Flags) -> tuple[Floats, Floats]:
    """Prices for leaving each row and reaching each column, whose sums stay within the matrix."""

    def least(values: Floats, axis: int) -> Floats:
        return np.nan_to_num(values.min(axis=axis, initial=np.inf), posinf=0)

    rows = changeover[prepared]  # A first setup is often free, and would drag every price to 0.
    candidates = least(rows - least(rows, 1)[:, None], 0), least(rows, 0)
    reach = max(candidates, key=lambda prices: prices.sum() + least(rows - prices, 1).sum())
    return least(changeover - reach, 1), reach
