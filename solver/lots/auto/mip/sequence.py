"""A slot as a row of runs in a fixed order, of which some may be left out."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.changeovers import UNPREPARED
from solver.lots.auto.draft import Entry, split_run
from solver.lots.auto.mip.linear import Terms, Value, is_fixed, ones, read
from solver.lots.auto.mip.model import LotModel, Reader, Slot, State


class Run(NamedTuple):
    """Consecutive lots of one item."""

    item: int
    lots: tuple[Entry, ...] = ()  # As the plan has them; none for a run that it does not have.
    resizable: bool = True
    optional: bool = True  # It may be left out, and its number of lots may change.


class _Decided(NamedTuple):
    run: Run
    runs: Value
    units: Value
    repeats: Value
    continues: Value


def add_sequence(model: LotModel, slot: Slot, runs: Sequence[Run]) -> Reader | None:
    decided = [_add_run(model, slot, run) for run in runs]
    if not any(run.resizable for run in runs):
        return None

    def reader(solution: Sequence[float]) -> list[Entry]:
        entries: list[Entry] = []
        for run, chosen, units, repeats, continues in decided:
            if not run.resizable:
                entries += run.lots
            elif read(chosen, solution) > 0.5:
                changes = [read(continues, solution) < 0.5]
                changes += [False] * round(read(repeats, solution))
                total = model.read_units(units, solution)
                sizes = split_run(model.traits, slot.machine, run.item, total, changes)
                entries += [Entry(run.item, size) for size in sizes]
        return entries

    return reader


def _add_run(model: LotModel, slot: Slot, run: Run) -> _Decided:
    m, t, item = slot.machine, slot.period, run.item
    change = model.problem.change_on(m)
    runs = model.whole(start=bool(run.lots)) if run.optional else 1.0
    arrivals = _arrive(model, slot, item, runs)
    for before, arrives in arrivals.items():
        model.charge(slot, arrives, *change(before, item, t))
    continues = arrivals.get(item, 0.0)
    changes: Terms = [(1.0, runs), (-1.0, continues)]

    repeats: Value = float(max(len(run.lots) - 1, 0))
    if run.optional and (most := max(model.most_lots(slot, item) - 1, repeats)):
        repeats = model.whole(most, repeats)
        model.at_most([(1.0, repeats), (-most, runs)], 0)
    if not is_fixed(repeats) or repeats:
        model.charge(slot, repeats, *change(item, item, t))

    units: Value = sum(lot.quantity for lot in run.lots)
    smallest = model.traits.smallest[m, item]
    if not run.resizable:
        if run.lots[0].quantity < smallest - 1e-6:
            model.at_most(changes, 0)
    elif is_fixed(runs) and is_fixed(continues):
        least = model.traits.least[m, item]
        floor = (least if continues else smallest) + least * repeats
        units = model.units(units, max(floor, model.traits.most[m, item] * (repeats + 1)), floor)
    else:
        units = model.units(units)
        model.limit_units(slot, item, units, runs, changes, ones([continues, repeats]))
    if not model.traits.can_start[m, item]:
        model.at_most(changes, 0)
    model.make(slot, item, units, runs)
    return _Decided(run, runs, units, repeats, continues)


def _arrive(model: LotModel, slot: Slot, item: int, runs: Value) -> State:
    """Move the machine's state past a run. Returns from which items the run is reached."""
    state = slot.state
    if is_fixed(runs):
        slot.state = {item: 1.0}
        return state
    if not model.traits.order_matters:
        return {UNPREPARED: runs}
    arrivals = {before: model.real(1) if len(state) > 1 else runs for before in state}
    if len(state) > 1:
        model.equal([*ones(arrivals.values()), (-1.0, runs)], 0)
    slot.state = {}
    for before, arrives in arrivals.items():
        slot.state[before] = model.real(1)
        stays = [(1.0, state[before]), (-1.0, arrives)]
        if before == item:
            model.at_least(stays, 0)
            stays.append((1.0, runs))
        model.equal([*stays, (-1.0, slot.state[before])], 0)
    slot.state.setdefault(item, runs)
    return arrivals
