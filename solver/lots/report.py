"""A lot plan as key figures and tables."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import Any

import numpy as np

from solver.calendar import clock_time
from solver.lots.evaluation import LotsEvaluation
from solver.lots.plan import Lot, LotPlan
from solver.lots.problem import LotsProblem, lots_problem
from solver.lots.timeline import timeline
from solver.messages import Message
from solver.plant import Plant
from solver.report import Cell, Figure, Heading, Table

Column = tuple[Heading, Sequence[Any]]

OBJECTIVE = Message("Total cost")
MACHINE = Heading(Message("Machine"))
PERIOD = Heading(Message("Period"), field="period")
ITEM = Heading(Message("Item"), field="item")
QUANTITY = Heading(Message("Quantity"), "number", "quantity")
PINNED = Heading(Message("Pinned"), field="pinned")
YES = Message("yes")
REMOVED = Message("Removed")
COSTS = {
    "setup": Message("Changeover cost"),
    "production": Message("Production cost"),
    "holding": Message("Holding cost"),
    "backlog": Message("Backlog cost"),
    "empty_slots": Message("Empty slot cost"),
    "safety_stock": Message("Safety stock cost"),
    "buy_in": Message("Buy-in cost"),
}


def figures(plant: Plant, judged: LotsEvaluation) -> list[Figure]:
    capacity = lots_problem(plant).capacity
    limited = np.isfinite(capacity)
    used = judged.used_minutes[limited].sum()
    available = capacity[limited].sum()
    found = [
        Figure(OBJECTIVE, judged.objective, "cost"),
        Figure(
            Message("On time"),
            judged.on_time,
            "percent",
            hint=Message("The share of demand that is met in its own period."),
        ),
        Figure(
            Message("Changeovers"),
            float(judged.changeover_minutes.sum()),
            "minutes",
            hint=Message("Time spent changing over, on all machines."),
        ),
        Figure(
            Message("Load"),
            float(used / available) if available else None,
            "percent",
            headline=bool(available),
            hint=Message("Production and changeovers, as a share of the machines' working time."),
        ),
        Figure(Message("Lots"), len(judged.plan.lots), "count", headline=False),
    ]
    if judged.units_short > 0:
        found.insert(1, Figure(Message("Units short"), float(judged.units_short)))
    return found + [
        Figure(label, float(getattr(judged.costs, name)), "cost", headline=False)
        for name, label in COSTS.items()
        if name in ("setup", "holding") or getattr(judged.costs, name)
    ]


def tables(plant: Plant, judged: LotsEvaluation) -> list[Table]:
    problem, plan = lots_problem(plant), judged.plan
    found = [*_run_sheets(plant, judged), _stock(problem, judged), _load(problem, judged)]
    if plant.test_cells or plan.tests:
        found.append(_test_loads(plant, plan))
    if plan.bought:
        rows = tuple((each.item, each.quantity) for each in plan.bought)
        found.append(Table(Message("Bought in"), (ITEM, QUANTITY), rows, entries="bought"))
    return found


def _run_sheets(plant: Plant, judged: LotsEvaluation) -> Iterator[Table]:
    lots, runs = judged.plan.lots, judged.runs
    columns: list[Column] = [
        (PERIOD, [lot.period for lot in lots]),
        (ITEM, [lot.item for lot in lots]),
        (QUANTITY, [lot.quantity for lot in lots]),
        *_times(plant, judged),
        (Heading(Message("Changeover (min)"), "minutes"), runs.changeover_minutes.tolist()),
        (Heading(Message("Run (min)"), "minutes"), runs.run_minutes.tolist()),
    ]
    items = [plant.items[index] if index >= 0 else None for index in runs.item]
    litres = [(item.syrup_per_unit or 0.0) if item else 0.0 for item in items]
    tank: list[Column] = [
        (Heading(Message("Syrup")), [item.syrup if item else None for item in items]),
        (
            Heading(Message("Batch"), "number"),
            [x or None for x in (runs.quantity * litres).tolist()],
        ),
    ]
    pins: Column = (PINNED, [YES if lot.pinned else None for lot in lots])
    with_tank = {row.machine for row in plant.tanks}
    in_order = np.argsort(runs.period, kind="stable")
    for index, machine in enumerate(plant.machines):
        shown = [*columns, *(tank if machine.name in with_tank else []), pins]
        entries = in_order[runs.machine[in_order] == index].tolist()
        yield Table(
            machine.name,
            tuple(heading for heading, _ in shown),
            tuple(tuple(values[entry] for _, values in shown) for entry in entries),
            run_sheet=True,
            entries="lots",
        )


def _times(plant: Plant, judged: LotsEvaluation) -> list[Column]:
    times, runs = timeline(plant, judged), judged.runs
    origin = times.origin
    if origin is None:
        start = runs.offset + runs.changeover_minutes
        return [
            (Heading(Message("Start (min into period)"), "minutes"), start.tolist()),
            (
                Heading(Message("End (min into period)"), "minutes"),
                (start + runs.run_minutes).tolist(),
            ),
        ]

    def clock(label: Message, positions: Any) -> Column:
        # A slip of the keyboard can make a lot end after the calendar's last year.
        cells = [clock_time(origin, at) if abs(at) < 1e9 else None for at in positions.tolist()]
        return Heading(label, "clock"), cells

    changeover = np.where(runs.changeover_minutes > 0, times.changeover_start, np.nan)
    return [
        clock(Message("Changeover starts"), changeover),
        clock(Message("Start"), times.start),
        clock(Message("End"), times.end),
    ]


def _by_period(
    title: Message, first: Heading, names: Sequence[str], periods: Sequence[str], grids: list[Any]
) -> Table:
    """A row for each name and period. `grids` pairs a heading with a name-by-period array."""
    values = np.stack([np.round(grid, 6) + 0.0 for _, grid in grids], axis=-1).tolist()
    rows = tuple(
        (name, period, *(value if math.isfinite(value) else None for value in cells))
        for name, by_period in zip(names, values, strict=True)
        for period, cells in zip(periods, by_period, strict=True)
    )
    return Table(title, (first, PERIOD, *(heading for heading, _ in grids)), rows)


def _stock(problem: LotsProblem, judged: LotsEvaluation) -> Table:
    stocking = problem.stocking
    grids = [(Message("Demand"), stocking.demand), (Message("Made"), judged.made)]
    if problem.cells.present.any():
        has_cell = np.where(problem.cells.present, 1.0, np.nan)[:, None]
        grids.append((Message("Tested"), judged.tested * has_cell))
        grids.append((Message("Untested at end"), judged.untested * has_cell))
    grids.append((Message("Stock at end"), np.maximum(judged.stock, 0)))
    grids.append((Message("Owed at end"), np.maximum(-judged.stock, 0)))
    if stocking.safety.any():
        safety = np.broadcast_to(stocking.safety[:, None], judged.stock.shape)
        grids.append((Message("Safety stock"), safety))
    headed = [(Heading(label, "number"), grid) for label, grid in grids]
    return _by_period(Message("Stock"), ITEM, problem.items, problem.periods, headed)


def _load(problem: LotsProblem, judged: LotsEvaluation) -> Table:
    capacity = problem.capacity
    used = judged.used_minutes
    share = used / np.where(np.isfinite(capacity) & (capacity > 0), capacity, np.nan)
    grids = [
        (Heading(Message("Available (min)"), "minutes"), capacity),
        (Heading(Message("Production (min)"), "minutes"), judged.run_minutes),
        (Heading(Message("Changeovers (min)"), "minutes"), judged.changeover_minutes),
        (Heading(Message("Spare (min)"), "minutes"), capacity - used),
        (Heading(Message("Load"), "percent"), share),
    ]
    return _by_period(Message("Load"), MACHINE, problem.machines, problem.periods, grids)


def _test_loads(plant: Plant, plan: LotPlan) -> Table:
    slots = {cell.item: cell.slots for cell in plant.test_cells}
    position = lots_problem(plant).period_index
    return Table(
        Message("Test loads"),
        (PERIOD, ITEM, QUANTITY, Heading(Message("Slots"), "number"), PINNED),
        tuple(
            (
                load.period,
                load.item,
                load.quantity,
                slots.get(load.item),
                YES if load.pinned else None,
            )
            for load in sorted(plan.tests, key=lambda load: position.get(load.period, -1))
        ),
        entries="tests",
    )


def differences(
    before: LotPlan, after: LotPlan, plants: tuple[Plant, Plant] | None = None
) -> Table:
    """Lots, test loads and purchases that differ. Pins alone make no difference."""
    rows: list[tuple[Cell, ...]] = []
    old, new = _by_slot(before), _by_slot(after)
    for slot in old | new:
        rows += [(*slot, *change) for change in _slot_changes(old[slot], new[slot])]
    old_other, new_other = _other_quantities(before), _other_quantities(after)
    for key in old_other | new_other:
        if not _same(old_other[key], new_other[key]):
            what, period, item = key
            rows.append((None, period, item, what, old_other[key], new_other[key]))
    headings = (
        MACHINE,
        PERIOD,
        ITEM,
        Heading(Message("Change")),
        Heading(Message("Before"), "number"),
        Heading(Message("After"), "number"),
    )
    return Table(Message("Lots that differ"), headings, tuple(rows))


def _by_slot(plan: LotPlan) -> defaultdict[tuple[str, str], list[Lot]]:
    slots: defaultdict[tuple[str, str], list[Lot]] = defaultdict(list)
    for lot in plan.lots:
        slots[lot.machine, lot.period].append(lot)
    return slots


def _other_quantities(plan: LotPlan) -> defaultdict[tuple[Message, str | None, str], float]:
    totals: defaultdict[tuple[Message, str | None, str], float] = defaultdict(float)
    for load in plan.tests:
        totals[Message("Test load"), load.period, load.item] += load.quantity
    for purchase in plan.bought:
        totals[Message("Bought in"), None, purchase.item] += purchase.quantity
    return totals


def _slot_changes(old: list[Lot], new: list[Lot]) -> Iterator[tuple[Cell, ...]]:
    """Lots that keep their order are paired first, so one insertion is one change."""
    matcher = SequenceMatcher(None, [a.item for a in old], [b.item for b in new], autojunk=False)
    kept = {b + n: a + n for a, b, size in matcher.get_matching_blocks() for n in range(size)}
    left = [lot for index, lot in enumerate(old) if index not in kept.values()]
    for index, lot in enumerate(new):
        if index in kept:
            quantity = old[kept[index]].quantity
            if not _same(quantity, lot.quantity):
                yield lot.item, Message("Quantity"), quantity, lot.quantity
        elif moved := next((each for each in left if each.item == lot.item), None):
            left.remove(moved)
            yield lot.item, Message("Running order"), moved.quantity, lot.quantity
        else:
            yield lot.item, Message("Added"), None, lot.quantity
    for lot in left:
        yield lot.item, REMOVED, lot.quantity, None


def _same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-6)
