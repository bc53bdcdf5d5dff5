"""The checks that compare one cell with another: what the solvers take for granted."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

from solver.calendar import calendar_minutes
from solver.messages import Message
from solver.plant import Plant
from storage.schema import sheets
from storage.validate.fault import Fault

LONGEST_HORIZON = timedelta(days=3660)


def rule_faults(plant: Plant) -> Iterator[Fault]:
    yield from _question(plant)
    yield from _lot_limits(plant)
    yield from _tanks(plant)
    wrong_dates = list(_dates(plant))
    yield from wrong_dates or _capacity(plant)
    yield from _flow(plant)
    yield from _pull(plant)


def _question(plant: Plant) -> Iterator[Fault]:
    if not (plant.periods or plant.jobs or plant.pull):
        message = Message(
            "There is nothing to plan. Fill in Demand for a lot plan, Jobs for a flow schedule "
            "or Pull for a kanban policy."
        )
        yield Fault(sheets.DEMAND, None, None, message)
    elif not plant.rates:
        message = Message("No machine has a rate. Add a row for each item that a machine can make.")
        yield Fault(sheets.RATES, None, None, message)


def _lot_limits(plant: Plant) -> Iterator[Fault]:
    for row, rate in enumerate(plant.rates):
        if rate.max_lot and rate.min_lot and rate.min_lot > rate.max_lot > 0:
            message = Message(
                "Min lot {least} is above Max lot {most}.", least=rate.min_lot, most=rate.max_lot
            )
            yield Fault(sheets.RATES, row, "min_lot", message)


def _tanks(plant: Plant) -> Iterator[Fault]:
    for row, tank in enumerate(plant.tanks):
        if tank.max_batch and tank.min_batch and tank.min_batch > tank.max_batch > 0:
            message = Message(
                "Min batch {least} is above Max batch {most}.",
                least=tank.min_batch,
                most=tank.max_batch,
            )
            yield Fault(sheets.TANKS, row, "min_batch", message)
    in_tanks = {tank.syrup for tank in plant.tanks}
    for row, item in enumerate(plant.items):
        if item.syrup in in_tanks and not item.syrup_per_unit:
            message = Message(
                "{item} draws {syrup} from a tank, so its Syrup per unit must be above 0.",
                item=item.name,
                syrup=item.syrup,
            )
            yield Fault(sheets.ITEMS, row, "syrup_per_unit", message)


def _dates(plant: Plant) -> Iterator[Fault]:
    backwards = Message("End must be after Start.")
    for row, stop in enumerate(plant.downtime):
        if stop.start and stop.end and stop.end <= stop.start:
            yield Fault(sheets.DOWNTIME, row, "end", backwards)
    if not any(period.start or period.end for period in plant.periods):
        return
    origin = plant.periods[0].start
    for row, period in enumerate(plant.periods):
        if period.start is None or period.end is None:
            message = Message("Give {period} a Start and an End.", period=period.name)
            yield Fault(sheets.PERIODS, row, "end" if period.start else "start", message)
        elif period.end <= period.start:
            yield Fault(sheets.PERIODS, row, "end", backwards)
        elif origin and period.end - origin > LONGEST_HORIZON:
            message = Message("The periods span more than ten years. Check the year.")
            yield Fault(sheets.PERIODS, row, "end", message)
    for row, (before, period) in enumerate(pairwise(plant.periods), 1):
        if before.end and period.start and period.start < before.end:
            message = Message(
                "{period} starts before {before} ends.", period=period.name, before=before.name
            )
            yield Fault(sheets.PERIODS, row, "start", message)


def _capacity(plant: Plant) -> Iterator[Fault]:
    shifts = all(shift.days and shift.start and shift.end for shift in plant.shifts)
    if not (shifts and all(stop.start and stop.end for stop in plant.downtime)):
        return
    held = {}
    for machine in {row.machine for row in plant.capacity}:
        for period, time in zip(
            plant.periods, calendar_minutes(plant, machine) or (), strict=False
        ):
            held[machine, period.name] = time.minutes
    for position, row in enumerate(plant.capacity):
        most = held.get((row.machine, row.period))
        if most is not None and row.minutes and row.minutes > most + 1e-6:
            message = Message(
                "{machine} is given {minutes} min in {period}, but its calendar holds only "
                "{most}. Lower the capacity, or change Shifts or Downtime.",
                machine=row.machine,
                minutes=row.minutes,
                period=row.period,
                most=most,
            )
            yield Fault(sheets.CAPACITY, position, "minutes", message)


def _flow(plant: Plant) -> Iterator[Fault]:
    if not plant.jobs:
        return
    if not plant.stages:
        message = Message("Jobs need a Stages sheet that lists the stages in flow order.")
        yield Fault(sheets.STAGES, None, None, message)
    for row, machine in enumerate(plant.machines):
        if machine.stage is None:
            message = Message("Jobs need a Stage for {machine}.", machine=machine.name)
            yield Fault(sheets.MACHINES, row, "stage", message)
    unmade = _without_rate(plant)
    for row, job in enumerate(plant.jobs):
        if job.item in unmade:
            yield Fault(sheets.JOBS, row, "item", no_machine(job.item))


def _pull(plant: Plant) -> Iterator[Fault]:
    unmade = _without_rate(plant) if plant.pull else set()
    for row, wanted in enumerate(plant.pull):
        if wanted.item in unmade:
            yield Fault(sheets.PULL_ITEMS, row, "item", no_machine(wanted.item))
        if wanted.service_level is None and plant.settings.service_level is None:
            message = Message(
                "{item} has no Service level. Give one here, or one for all on Settings.",
                item=wanted.item,
            )
            yield Fault(sheets.PULL_ITEMS, row, "service_level", message)


def _without_rate(plant: Plant) -> set[str]:
    if not plant.rates:  # Reported once, not for every row.
        return set()
    return {item.name for item in plant.items} - {rate.item for rate in plant.rates}


def no_machine(item: str) -> Message:
    return Message("No machine can make {item}. Give it a row on Rates.", item=item)
