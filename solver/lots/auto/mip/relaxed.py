"""A slot without an order: a changeover pays only for leaving one item and for reaching another.

The two prices never add up to more than the changeover, so this gives a true bound, and no plan.
"""

import numpy as np

from solver.lots.auto.mip.linear import ones
from solver.lots.auto.mip.model import LotModel, Slot
from solver.lots.evaluation import Floats
from solver.lots.problem import UNPREPARED


def add_relaxed(model: LotModel, slot: Slot) -> None:
    m, t, opening, problem = slot.machine, slot.period, slot.state, model.problem
    items = np.flatnonzero(model.traits.usable[m])
    if not len(items):
        return
    nodes = np.union1d(items, list(opening))
    change = problem.change(m, nodes[:, None], items, t)
    (leave_minutes, reach_minutes), (leave_cost, reach_cost) = (
        _split(np.where(nodes[:, None] == items, np.inf, x), nodes != UNPREPARED)
        for x in change[:2]
    )
    busy = model.real(1)  # Whether the slot has any change of item.
    reached = {}
    for item, minutes, cost in zip(items.tolist(), reach_minutes, reach_cost, strict=True):
        was, runs, units = opening.get(item, 0.0), model.whole(), model.real()
        reached[item], repeats = model.real(), model.whole(model.most_lots(slot, item))
        model.charge(slot, reached[item], minutes, cost)
        model.charge(slot, repeats, *problem.change_on(m)(item, item, t))
        for lots in was, repeats:
            model.at_least([*ones([reached[item], lots]), (-1.0, runs)], 0)
        model.at_least([*ones([busy, was]), (-1.0, runs)], 0)
        model.limit_units(slot, item, units, runs, ones([reached[item]]), ones([repeats]))
        model.make(slot, item, units, runs)

    slot.state = {node: model.real(1) for node in nodes.tolist()}
    model.equal(ones(slot.state.values()), 1)
    for (node, closing), minutes, cost in zip(
        slot.state.items(), leave_minutes, leave_cost, strict=True
    ):
        left, entered = model.real(), reached.get(node, 0.0)
        model.equal(ones([opening.get(node, 0.0), entered]) + ones([left, closing], -1.0), 0)
        slot.minutes.append((minutes, left))
        model.cost.append((cost, left))
        # After any change, the machine ends on an item that was changed to.
        model.at_most([*ones([closing, busy]), (-1.0, entered)], 1)


def _split(changeover: Floats, prepared: np.ndarray) -> tuple[Floats, Floats]:
    """Prices for leaving each row and reaching each column, whose sums stay within the matrix."""

    def least(values: Floats, axis: int) -> Floats:
        return np.nan_to_num(values.min(axis=axis, initial=np.inf), posinf=0)

    rows = changeover[prepared]  # A first setup is often free, and would drag every price to 0.
    reach = least(rows - least(rows, 1)[:, None], 0)
    other_way = least(rows, 0)
    if (
        other_way.sum() + least(rows - other_way, 1).sum()
        > reach.sum() + least(rows - reach, 1).sum()
    ):
        reach = other_way
    return least(changeover - reach, 1), reach
