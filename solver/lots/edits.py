"""The planner's edits: pure functions from plan to plan. An entry is a position in `plan.lots`.

An edit may break a rule; the evaluator says so. Test loads follow what an edit changes.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache
from typing import NamedTuple

from solver.lots.cell_loads import follow_lots
from solver.lots.plan import Lot, LotPlan, Purchase, TestLoad
from solver.lots.problem import lots_problem
from solver.messages import InputError, Message
from solver.plant import Plant


class Place(NamedTuple):
    machine: str
    period: str
    after: int | None = None  # How many of the lots that stay there run first. None: all.


class Edit(NamedTuple):
    plan: LotPlan
    entries: tuple[int, ...] = ()  # Where the edited lots are in the new plan.


def move(plant: Plant, plan: LotPlan, places: Mapping[int, Place]) -> Edit:
    """Lots that go to the same place run there in the order of `places`."""
    arrivals = [
        (place, replace(plan.lots[entry], machine=place.machine, period=place.period))
        for entry, place in places.items()
    ]
    edit = _exchange(plant, plan, places, arrivals)
    slots = {place[:2] for place in places.values()}
    stayed = all(lot == plan.lots[entry] for entry, (_, lot) in zip(places, arrivals, strict=True))
    if stayed and _running_orders(plan, slots) == _running_orders(edit.plan, slots):
        return Edit(plan, tuple(places))
    return edit


def add(plant: Plant, plan: LotPlan, item: str, quantity: float, place: Place) -> Edit:
    lot = Lot(place.machine, place.period, item, usable(plant, quantity))
    return _exchange(plant, plan, (), [(place, lot)])


def resize(plant: Plant, plan: LotPlan, entry: int, quantity: float) -> Edit:
    lot = replace(plan.lots[entry], quantity=usable(plant, quantity))
    resized = replace(plan, lots=(*plan.lots[:entry], lot, *plan.lots[entry + 1 :]))
    return Edit(plan if resized == plan else follow_lots(plant, resized, {lot.item}), (entry,))


def split(plant: Plant, plan: LotPlan, entry: int, first: float | None = None) -> Edit:
    """Into `first`, or half, and the rest. The edit names the rest, which is the part to move."""
    lot = plan.lots[entry]
    first = usable(plant, lot.quantity / 2 if first is None else first)
    if not 0 < first < lot.quantity:
        raise InputError(Message("A lot of {units} cannot be split there.", units=lot.quantity))
    parts = replace(lot, quantity=first), replace(lot, quantity=lot.quantity - first)
    lots = (*plan.lots[:entry], *parts, *plan.lots[entry + 1 :])
    return Edit(replace(plan, lots=lots), (entry + 1,))


def merge(plant: Plant, plan: LotPlan, entries: Sequence[int]) -> Edit:
    """Into the first of `entries`."""
    lots = [plan.lots[entry] for entry in entries]
    if len(lots) < 2 or len({lot.item for lot in lots}) > 1:
        raise InputError(Message("To merge, select two or more lots of the same item."))
    quantity, pinned = sum(lot.quantity for lot in lots), any(lot.pinned for lot in lots)
    merged = replace(lots[0], quantity=quantity, pinned=pinned)
    gone = set(entries[1:])
    kept = (merged if n == entries[0] else lot for n, lot in enumerate(plan.lots) if n not in gone)
    moved = {merged.item} if len({lot.period for lot in lots}) > 1 else set()
    entry = entries[0] - sum(n < entries[0] for n in gone)
    return Edit(follow_lots(plant, replace(plan, lots=tuple(kept)), moved), (entry,))


def delete(
    plant: Plant, plan: LotPlan, entries: Collection[int], tests: Collection[int] = ()
) -> Edit:
    """A test load is set to 0, as one that was removed would come back with the lots."""
    for load in [plan.tests[n] for n in tests]:
        plan = set_test_load(plant, plan, load.item, load.period, 0.0)
    return _exchange(plant, plan, entries, [])


def pin(
    plant: Plant, plan: LotPlan, entries: Collection[int], tests: Collection[int], pinned: bool
) -> Edit:
    """A test load that is unpinned follows the lots again."""
    entries, tests = set(entries), set(tests)
    lots = (replace(lot, pinned=pinned) if n in entries else lot for n, lot in enumerate(plan.lots))
    loads = (replace(t, pinned=pinned) if n in tests else t for n, t in enumerate(plan.tests))
    freed = {plan.tests[n].item for n in tests if plan.tests[n].pinned and not pinned}
    plan = replace(plan, lots=tuple(lots), tests=tuple(loads))
    return Edit(follow_lots(plant, plan, freed), tuple(entries))


def set_test_load(plant: Plant, plan: LotPlan, item: str, period: str, quantity: float) -> LotPlan:
    """The load is pinned, and the item's other loads make way for it."""
    others = (load for load in plan.tests if (load.item, load.period) != (item, period))
    load = TestLoad(item, period, usable(plant, quantity), pinned=True)
    return follow_lots(plant, replace(plan, tests=(*others, load)), {item})


def buy_in(plant: Plant, plan: LotPlan, item: str, quantity: float) -> LotPlan:
    quantity = usable(plant, quantity)
    bought = [purchase for purchase in plan.bought if purchase.item != item]
    bought += [Purchase(item, quantity)] if quantity else []
    return follow_lots(plant, replace(plan, bought=tuple(bought)), {item})


def freeze(plan: LotPlan, through: str | None) -> LotPlan:
    return replace(plan, frozen_through=through)


def usable(plant: Plant, quantity: float) -> float:
    return max(float(round(quantity) if plant.settings.whole_units else quantity), 0.0)


def place_of(plan: LotPlan, entry: int) -> Place:
    lot = plan.lots[entry]
    slot = lot.machine, lot.period
    ahead = sum((other.machine, other.period) == slot for other in plan.lots[:entry])
    return Place(lot.machine, lot.period, ahead)


def changed_entries(before: LotPlan, after: LotPlan) -> list[int]:
    """The lots of `after` that are new, moved, resized or out of their old order."""

    def by_slot(plan: LotPlan) -> dict[tuple[str, str], dict[int, tuple[str, float]]]:
        slots: dict[tuple[str, str], dict[int, tuple[str, float]]] = defaultdict(dict)
        for entry, lot in enumerate(plan.lots):
            slots[lot.machine, lot.period][entry] = lot.item, round(lot.quantity, 4)
        return slots

    old, changed = by_slot(before), []
    for slot, lots in by_slot(after).items():
        was, now = list(old[slot].values()), list(lots.values())
        if was != now:
            blocks = SequenceMatcher(None, was, now, autojunk=False).get_matching_blocks()
            kept = {start + n for _, start, size in blocks for n in range(size)}
            changed += [entry for n, entry in enumerate(lots) if n not in kept]
    return sorted(changed)


def _running_orders(plan: LotPlan, slots: Collection[tuple[str, ...]]) -> list[Lot]:
    lots = (lot for lot in plan.lots if (lot.machine, lot.period) in slots)
    return sorted(lots, key=lambda lot: (lot.machine, lot.period))


def _exchange(
    plant: Plant, plan: LotPlan, leaving: Iterable[int], arrivals: Sequence[tuple[Place, Lot]]
) -> Edit:
    """Take some lots out and put others in, leaving the rest in their order."""
    leaving = set(leaving)
    staying = [lot for n, lot in enumerate(plan.lots) if n not in leaving]
    periods = lots_problem(plant).period_index
    on_machine: dict[str, list[int]] = {place.machine: [] for place, _ in arrivals}
    for n, lot in enumerate(staying):
        if lot.machine in on_machine:
            on_machine[lot.machine].append(n)

    @cache
    def index(place: Place) -> int:
        """Each machine's lots stay in running order from one period to the next, too."""
        lots, period = on_machine[place.machine], periods.get(place.period, -1)
        there = [n for n in lots if staying[n].period == place.period]
        if there:
            following = [] if place.after is None else there[place.after :]
            return following[0] if following else there[-1] + 1
        later = (n for n in lots if periods.get(staying[n].period, -1) > period)
        return next(later, lots[-1] + 1 if lots else len(staying))

    ordered = sorted(arrivals, key=lambda new: (index(new[0]), periods.get(new[0].period, -1)))
    entries = tuple(index(place) + n for n, (place, _) in enumerate(ordered))
    for entry, (_, lot) in zip(entries, ordered, strict=True):
        staying.insert(entry, lot)
    # A new order or machine makes the same units at the same time, so its loads stay.
    made: dict[tuple[str, str], float] = defaultdict(float)
    for sign, lots in ((-1, [plan.lots[n] for n in leaving]), (1, [lot for _, lot in arrivals])):
        for lot in lots:
            made[lot.item, lot.period] += sign * lot.quantity
    changed = {item for (item, _), units in made.items() if abs(units) > 1e-9}
    return Edit(follow_lots(plant, replace(plan, lots=tuple(staying)), changed), entries)
