"""Data that is legal but probably not what the planner meant."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from solver.calendar import calendar_minutes
from solver.changeovers import changeover_table
from solver.messages import Message
from solver.plant import Plant
from storage.schema import sheets
from storage.validate.fault import Fault
from storage.validate.rows import known_names, unknown_name

_MOST_GROUPS = 2000  # Beyond this a table of all changeovers is too large to search for gaps.


def doubts(plant: Plant) -> Iterator[Fault]:
    if plant.periods:
        minutes = _minutes(plant)
        yield from _unmade_demand(plant)
        yield from _unlimited_machines(plant, minutes)
        yield from _lots_that_never_fit(plant, minutes)
        yield from _unused_syrups(plant)
        yield from _missing_tanks(plant)
        yield from _idle_costs(plant)
    yield from _instant_rates(plant)
    yield from _changeover_gaps(plant)
    yield from _unused_calendar(plant)


def some(names: Sequence[str]) -> Message | str:
    """The first few of a list that may be long."""
    if len(names) <= 3:
        return ", ".join(names)
    return Message("{names} and {more} more", names=", ".join(names[:3]), more=len(names) - 3)


def _minutes(plant: Plant) -> dict[str, list[float]]:
    given = {(row.machine, row.period): row.minutes for row in plant.capacity}
    minutes = {}
    for machine in plant.machines:
        calendar = calendar_minutes(plant, machine.name)
        minutes[machine.name] = [
            given.get((machine.name, period.name), calendar[t].minutes if calendar else math.inf)
            for t, period in enumerate(plant.periods)
        ]
    return minutes


def _unmade_demand(plant: Plant) -> Iterator[Fault]:
    made = {rate.item for rate in plant.rates}
    wanted: dict[str, float] = defaultdict(float)
    for demand in plant.demand:
        wanted[demand.item] += demand.quantity
    for row, item in enumerate(plant.items):
        lacking = wanted[item.name] - item.initial_stock
        if lacking > 0 and item.name not in made and item.buy_in_cost is None:
            message = Message(
                "{item} has demand for {units} more than its stock, but no machine can make it. "
                "Give it a row on Rates.",
                item=item.name,
                units=lacking,
            )
            yield Fault(sheets.ITEMS, row, "name", message)


def _unlimited_machines(plant: Plant, minutes: dict[str, list[float]]) -> Iterator[Fault]:
    if not plant.capacity and plant.periods[0].start is None:
        message = Message(
            "There is no Capacity and the periods have no dates, so machines have no time limit."
        )
        yield Fault(sheets.CAPACITY, None, None, message)
        return
    for machine, limits in minutes.items():
        free = [p.name for p, limit in zip(plant.periods, limits, strict=True) if limit == math.inf]
        if free:
            message = Message(
                "{machine} has no Capacity in {periods}, so it has no time limit there. "
                "Type 0 if it does not work.",
                machine=machine,
                periods=some(free),
            )
            yield Fault(sheets.CAPACITY, None, None, message)


def _lots_that_never_fit(plant: Plant, minutes: dict[str, list[float]]) -> Iterator[Fault]:
    longest = {machine: max(limits) for machine, limits in minutes.items()}
    items = {item.name: item for item in plant.items}
    tanks = {(tank.machine, tank.syrup): tank for tank in plant.tanks}
    with_rows = {row.machine for row in plant.changeovers}
    for row, rate in enumerate(plant.rates):
        item, least, most = items[rate.item], rate.min_lot, rate.max_lot or math.inf
        tank = tanks.get((rate.machine, item.syrup or ""))
        if tank and item.syrup_per_unit:
            least = max(least, tank.min_batch / item.syrup_per_unit)
            most = min(most, tank.max_batch / item.syrup_per_unit)
        # A Changeovers row may be quicker than the Setup time.
        setup = 0.0 if None in with_rows or rate.machine in with_rows else rate.setup_time
        needed = setup + least * rate.time_per_unit
        if least > most:
            template = "No lot of {item} on {machine} fits both its lot limits and its tank."
        elif least and needed > longest[rate.machine] + 1e-6 and longest[rate.machine]:
            template = (
                "The minimum lot of {item} takes {needed} min on {machine}, which has at most "
                "{longest} in a period, so it fits no period."
            )
        else:
            continue
        message = Message(
            template,
            item=rate.item,
            machine=rate.machine,
            needed=needed,
            longest=longest[rate.machine],
        )
        yield Fault(sheets.RATES, row, "min_lot", message)


def _unused_syrups(plant: Plant) -> Iterator[Fault]:
    used, told = sorted(known_names(plant)["syrup"]), set()
    for sheet in sheets.TANKS, sheets.TANK_CHANGEOVERS:
        for row, values in enumerate(getattr(plant, sheet.field)):
            for field in (column.field for column in sheet.columns if column.refers == "syrup"):
                syrup = getattr(values, field)
                if syrup not in told and syrup not in used:
                    yield Fault(sheet, row, field, unknown_name("syrup", syrup, used))
                told.add(syrup)


def _missing_tanks(plant: Plant) -> Iterator[Fault]:
    held: dict[str, list[str]] = defaultdict(list)
    for tank in plant.tanks:
        held[tank.machine].append(tank.syrup)
    syrup_of = {item.name: item.syrup for item in plant.items}
    for row, rate in enumerate(plant.rates):
        syrup = syrup_of[rate.item]
        if syrup and rate.machine in held and syrup not in held[rate.machine]:
            message = Message(
                "Tanks has no row for {syrup} on {machine}, so {item} runs there without a tank.",
                syrup=syrup,
                machine=rate.machine,
                item=rate.item,
            )
            yield Fault(sheets.RATES, row, "item", message)
    pairs = {(a, b) for syrups in held.values() for a in syrups for b in syrups}
    gaps = sorted(pairs - {(row.before, row.after) for row in plant.tank_changeovers})
    if gaps:
        message = Message(
            "There are gaps, which take no time and cost nothing: {pairs}.",
            pairs=some([f"{a} → {b}" for a, b in gaps]),
        )
        yield Fault(sheets.TANK_CHANGEOVERS, None, None, message)


def _idle_costs(plant: Plant) -> Iterator[Fault]:
    free = [item.name for item in plant.items if item.safety_stock and not item.safety_stock_cost]
    if free:
        message = Message(
            "Safety stock has no effect without a Safety stock cost: {items}.", items=some(free)
        )
        yield Fault(sheets.ITEMS, None, None, message)
    for row, cost in enumerate(plant.period_costs):
        if cost.machine is not None and cost.holding_cost is not None:
            message = Message("Stock belongs to no machine. Put Holding cost on a row without one.")
            yield Fault(sheets.PERIOD_COSTS, row, "holding_cost", message)


def _instant_rates(plant: Plant) -> Iterator[Fault]:
    for row, rate in enumerate(plant.rates):
        if rate.time_per_unit == 0:
            message = Message(
                "{machine} makes {item} in no time. If it cannot make it, remove the row.",
                machine=rate.machine,
                item=rate.item,
            )
            yield Fault(sheets.RATES, row, "time_per_unit", message)


def _changeover_gaps(plant: Plant) -> Iterator[Fault]:
    """Changes that come free because neither a Changeovers row nor a setup covers them."""
    named = {name for row in plant.changeovers for name in (row.before, row.after)}
    if not named or len(named) > _MOST_GROUPS:
        return
    table = changeover_table(plant)
    index = {item.name: position for position, item in enumerate(plant.items)}
    rates = defaultdict(list)
    for rate in plant.rates:
        rates[rate.machine].append(rate)
    for machine, layer in zip(plant.machines, table.layer, strict=True):
        # One item stands for its group: a change within a family is often meant to be free.
        own = list({table.group[index[rate.item]]: rate for rate in rates[machine.name]}.items())
        groups = [group for group, _ in own]
        covered = table.row[layer][np.ix_(groups, groups)] >= 0
        free = np.array([not (rate.setup_time or rate.setup_cost) for _, rate in own], bool)
        gaps = np.argwhere(~covered & free & ~np.eye(len(own), dtype=bool))
        if len(gaps) and covered.any():
            before, after = (own[position][1].item for position in gaps[0])
            message = Message(
                "{machine} has gaps in its changeovers ({count}), such as {before} → {after}. "
                "With no Setup time or Setup cost on Rates either, those changes are free.",
                machine=machine.name,
                count=len(gaps),
                before=before,
                after=after,
            )
            yield Fault(sheets.CHANGEOVERS, None, None, message)


def _unused_calendar(plant: Plant) -> Iterator[Fault]:
    for sheet in sheets.SHIFTS, sheets.DOWNTIME:
        machines = {row.machine for row in getattr(plant, sheet.field)}
        if machines and plant.periods and plant.periods[0].start is None:
            message = Message("The periods have no dates, so lot plans do not follow this sheet.")
            yield Fault(sheet, None, None, message)
        if machines and plant.jobs and plant.settings.start is None:
            message = Message("Settings has no Start, so flow schedules do not follow this sheet.")
            yield Fault(sheet, None, None, message)
        elif plant.jobs and machines - {None}:
            message = Message("Rows for a single machine are not applied to flow schedules.")
            yield Fault(sheet, None, None, message)
