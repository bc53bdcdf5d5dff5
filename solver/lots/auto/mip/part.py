"""Part of a plan as a model: the rest stays as it is (fix-and-optimise)."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from solver.lots.auto.draft import Draft
from solver.lots.auto.held import Held
from solver.lots.auto.mip.model import LotModel, Reader, Slot
from solver.lots.auto.mip.sequence import Run, add_sequence
from solver.lots.auto.mip.stock import add_stock
from solver.lots.auto.mip.walk import add_walk
from solver.lots.auto.traits import Traits


@dataclass(frozen=True)
class Part:
    """With nothing but `items`, only quantities change, and the model is a linear programme."""

    items: Collection[int]  # Their quantities may change anywhere.
    # By machine and period: the items whose runs may come and go there.
    choices: Mapping[tuple[int, int], Collection[int]] = field(default_factory=dict)
    reorder: bool = False  # Those slots are put in a new order too, unless they hold pins.
    local: bool = False  # Quantities change in those slots only.
    traced: bool = (
        False  # A larger and tighter model, which pays when there is no plan to start from.
    )


def part_model(
    traits: Traits, held: Held, base: Draft, part: Part, solver: str, seed: int, may_be_short: bool
) -> LotModel:
    model = LotModel(traits, base, solver, seed, may_be_short)

    def fill(slot: Slot) -> Reader | None:
        m, t = slot.machine, slot.period
        planned, is_open = base.lots[m][t], t >= held.frozen
        choices = part.choices.get((m, t), ()) if is_open else ()
        if choices and part.reorder and not any(lot.pinned for lot in planned):
            items = sorted({*choices, *(lot.item for lot in planned)})
            return add_walk(model, slot, items, exact=False)
        runs, is_open = [], is_open and (bool(choices) or not part.local)
        for (item, pinned), lots in groupby(planned, lambda lot: (lot.item, lot.pinned)):
            resizable = is_open and not pinned and item in part.items
            runs.append(Run(item, tuple(lots), resizable, resizable and item in choices))
        for item in choices:
            runs = _with_candidates(model, slot, runs, item)
        return add_sequence(model, slot, runs)

    model.add_slots(fill)
    add_stock(model, part.items, held.tested, not held.frozen, part.traced)
    return model


def _with_candidates(model: LotModel, slot: Slot, runs: list[Run], item: int) -> list[Run]:
    """Offer a new run of the item where it costs least, and next to its runs in other periods."""
    m, t, problem = slot.machine, slot.period, model.problem
    has_run = any(run.item == item and run.resizable for run in runs)
    if not model.traits.order_matters:
        return runs if has_run else [*runs, Run(item)]
    places = set()
    if not has_run:
        places.add(_cheapest_place(model, slot, runs, item))
    if problem.carry_over:
        if item in slot.state:
            places.add(0)
        if any(lots and lots[0].item == item for lots in model.base.lots[m][t + 1 : t + 2]):
            places.add(len(runs))
    for place in sorted(places, reverse=True):
        if not any(
            run.item == item and run.resizable for run in runs[max(0, place - 1) : place + 1]
        ):
            runs = [*runs[:place], Run(item), *runs[place:]]
    return runs


def _cheapest_place(model: LotModel, slot: Slot, runs: Sequence[Run], item: int) -> int:
    m, t, problem = slot.machine, slot.period, model.problem
    change = problem.change_on(m)
    planned = [(place, run.item) for place, run in enumerate(runs) if run.lots]
    following = [
        lots[0].item for lots in model.base.lots[m][t + 1 :] if lots and problem.carry_over
    ]
    before, scored = model.base.state_before(problem, m, t), []
    for place, after in [*planned, (len(runs), following[0] if following else None)]:
        minutes, cost = change(before, item, t)
        if after is not None:
            out, skipped = change(item, after, t), change(before, after, t)
            minutes, cost, before = minutes + out[0] - skipped[0], cost + out[1] - skipped[1], after
        scored.append((cost, minutes, place))
    return min(scored)[2]
