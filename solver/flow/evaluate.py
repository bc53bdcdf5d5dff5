"""The one judge of a flow schedule."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from solver.flow.evaluation import FlowEvaluation, Visit
from solver.flow.plan import FlowPlan, Operation
from solver.flow.problem import TOLERANCE, Shop, flow_shop
from solver.messages import Finding, Message
from solver.plant import Plant

Places = dict[tuple[int, int], int]  # The plan's entry for each job and stage.


def evaluate(plant: Plant, plan: FlowPlan) -> FlowEvaluation:
    shop, operations = flow_shop(plant), plan.operations
    places, findings = place_operations(shop, plan)
    visits = _visits(shop, plan, places)
    waits = _buffer_waits(shop, plan, visits)
    occupancy = tuple(_occupancy(stage_waits) for stage_waits in waits)
    last = {v.job: entry for entry, v in visits.items() if v.goes_to is None}
    finish = {job: operations[entry].end for job, entry in last.items()}
    late = {
        job: end - due
        for job, end in finish.items()
        if (due := plant.jobs[job].due) is not None and end > due + TOLERANCE
    }

    findings += _missing(shop, places)
    for entry, visit in visits.items():
        for message in _timing_faults(shop, plan, entry, visit):
            findings.append(_finding(message, operations[entry], entry))
    findings += _overfull(shop, plan, waits, occupancy)
    for job, minutes in sorted(late.items(), key=lambda pair: -pair[1]):
        message = Message("{job} is {minutes} min late", job=plant.jobs[job].name, minutes=minutes)
        findings.append(_finding(message, operations[last[job]], last[job], "warning"))
    findings += _ignored_calendars(plant)
    return FlowEvaluation(
        plan=plan,
        objective=max(finish.values(), default=0.0),
        findings=tuple(findings),
        visits=visits,
        finish=finish,
        late=late,
        occupancy=occupancy,
        setup_minutes=sum(visit.setup for visit in visits.values()),
        blocked_minutes=sum(max(0.0, operations[e].leave - operations[e].end) for e in visits),
        buffer_minutes=sum(until - since for stage in waits for since, until, _ in stage),
    )


def place_operations(shop: Shop, plan: FlowPlan) -> tuple[Places, list[Finding]]:
    """The operations that the shop can do, and why it cannot do each of the others."""
    places: Places = {}
    findings = []
    for entry, operation in enumerate(plan.operations):
        job, machine = shop.job_at.get(operation.job), shop.machine_at.get(operation.machine)
        if job is None:
            message = Message("{job} is not in the Jobs sheet", job=operation.job)
        elif machine is None or shop.stage[machine] < 0:
            message = Message(
                "{job} is on {machine}, which is not a machine of any stage",
                job=operation.job,
                machine=operation.machine,
            )
        elif not shop.able[job, machine]:
            message = cannot_make(shop, job, machine)
        elif (job, shop.stage[machine]) in places:
            stage = shop.plant.stages[shop.stage[machine]].name
            message = Message("{job} is scheduled twice at {stage}", job=operation.job, stage=stage)
        else:
            places[job, shop.stage[machine]] = entry
            continue
        findings.append(_finding(message, operation, entry))
    return places, findings


def cannot_make(shop: Shop, job: int, machine: int) -> Message:
    return Message(
        "{machine} cannot take {job}: it has no rate for {item}",
        machine=shop.plant.machines[machine].name,
        job=shop.plant.jobs[job].name,
        item=shop.plant.jobs[job].item,
    )


def no_route(shop: Shop, job: int) -> Message:
    return Message(
        "No machine can take {job}. Give {item} a row in Rates, on a machine that has a Stage.",
        job=shop.plant.jobs[job].name,
        item=shop.plant.jobs[job].item,
    )


def _finding(message: Message, on: Operation, entry: int, severity: str = "broken") -> Finding:
    return Finding(message, severity, machine=on.machine, job=on.job, entry=entry)


def _visits(shop: Shop, plan: FlowPlan, places: Places) -> dict[int, Visit]:
    operations = plan.operations
    job = {entry: place[0] for place, entry in places.items()}
    machine = {entry: shop.machine_at[operations[entry].machine] for entry in job}
    entries = sorted(job, key=lambda e: (machine[e], operations[e].start, operations[e].leave))
    ahead = {b: a for a, b in pairwise(entries) if machine[a] == machine[b]}
    goes_to = {places[a]: places[b] for a, b in pairwise(sorted(places)) if a[0] == b[0]}
    came_from = {b: a for a, b in goes_to.items()}
    before = [shop.item[job[ahead[e]]] if e in ahead else shop.initial[machine[e]] for e in entries]
    setups, attended = shop.setups(
        np.array([machine[entry] for entry in entries], np.int64),
        np.array(before, np.int64),
        np.array([shop.item[job[entry]] for entry in entries], np.int64),
    )
    arrives = {e: operations[e].start - a for e, a in zip(entries, attended.tolist(), strict=True)}
    visits = {}
    for entry, setup in zip(entries, setups.tolist(), strict=True):
        stage, onward = shop.stage[machine[entry]], goes_to.get(entry)
        sets_off = (
            operations[entry].leave if onward is None else arrives[onward] - shop.transport[stage]
        )
        links = ahead.get(entry), came_from.get(entry), onward
        visits[entry] = Visit(
            job[entry], machine[entry], stage, setup, arrives[entry], sets_off, *links
        )
    return visits


def _missing(shop: Shop, places: Places) -> Iterator[Finding]:
    for job, route in enumerate(shop.routes):
        name = shop.plant.jobs[job].name
        missed = [shop.plant.stages[stage].name for stage in route if (job, stage) not in places]
        if not route:
            yield Finding(no_route(shop, job), job=name)
        elif len(missed) == len(route):
            yield Finding(Message("{job} is not scheduled yet", job=name), job=name)
        elif missed:
            message = Message("{job} is not scheduled at {at}", job=name, at=", ".join(missed))
            yield Finding(message, job=name)


def _timing_faults(shop: Shop, plan: FlowPlan, entry: int, visit: Visit) -> Iterator[Message]:
    operation = plan.operations[entry]
    names = {"job": operation.job, "machine": operation.machine}
    needed, given = float(shop.minutes[visit.job, visit.machine]), operation.end - operation.start
    if not abs(given - needed) <= TOLERANCE:
        yield Message(
            "{job} needs {needed} min on {machine} but is given {given}",
            needed=needed,
            given=given,
            **names,
        )
    if not operation.leave >= operation.end - TOLERANCE:
        yield Message("{job} leaves {machine} before it is finished", **names)
    begins = operation.start - visit.setup
    if visit.ahead is None:
        if (early := shop.available[visit.machine] - begins) > TOLERANCE:
            yield Message(
                "{job} starts {minutes} min before {machine} is available and set up",
                minutes=early,
                **names,
            )
    elif (early := plan.operations[visit.ahead].leave - begins) > TOLERANCE:
        yield Message(
            "{job} starts {minutes} min before {machine} is clear of {other} and set up",
            minutes=early,
            other=plan.operations[visit.ahead].job,
            **names,
        )
    if visit.came_from is None and (early := shop.release[visit.job] - visit.arrives) > TOLERANCE:
        yield Message(
            "{job} is on {machine} {minutes} min before its release", minutes=early, **names
        )
    if visit.goes_to is not None and (early := operation.leave - visit.sets_off) > TOLERANCE:
        yield Message(
            "{job} is needed on {onward} {minutes} min before it can arrive from {machine}",
            onward=plan.operations[visit.goes_to].machine,
            minutes=early,
            **names,
        )


Wait = tuple[float, float, int]  # Since, until, and the plan's entry.


def _buffer_waits(shop: Shop, plan: FlowPlan, visits: dict[int, Visit]) -> list[list[Wait]]:
    waits: list[list[Wait]] = [[] for _ in shop.machines]
    for entry, visit in visits.items():
        if visit.sets_off > (leave := plan.operations[entry].leave) + TOLERANCE:
            waits[visit.stage].append((leave, visit.sets_off, entry))
    return waits


def _occupancy(waits: list[Wait]) -> list[tuple[float, int]]:
    # A slot is given up a hair early, so that one job can take over from another.
    events = [(since, since, 1) for since, _, _ in waits]
    events += [(until - TOLERANCE, until, -1) for _, until, _ in waits]
    steps = [(0.0, 0)]
    for _, moment, change in sorted(events):
        since, waiting = steps[-1]
        if moment <= since + TOLERANCE:
            steps[-1] = since, waiting + change
        else:
            steps.append((moment, waiting + change))
    return steps


def _overfull(
    shop: Shop,
    plan: FlowPlan,
    waits: list[list[Wait]],
    occupancy: tuple[list[tuple[float, int]], ...],
) -> Iterator[Finding]:
    for stage, steps in enumerate(occupancy):
        moment, peak = max(steps, key=lambda step: step[1])
        if peak > shop.slots[stage]:
            entry = max(wait for wait in waits[stage] if wait[0] <= moment + 2 * TOLERANCE)[2]
            message = Message(
                "The buffer after {stage} has room for {slots} but holds {peak} once {job} enters",
                stage=shop.plant.stages[stage].name,
                slots=shop.slots[stage],
                peak=peak,
                job=plan.operations[entry].job,
            )
            yield _finding(message, plan.operations[entry], entry)


def _ignored_calendars(plant: Plant) -> Iterator[Finding]:
    own = {row.machine for row in plant.shifts} | {row.machine for row in plant.downtime}
    if names := [machine.name for machine in plant.machines if machine.name in own]:
        message = Message(
            "Shifts and Downtime rows for a single machine do not apply to a job schedule: "
            "{machines}. To hold a machine back, use Available from.",
            machines=", ".join(names),
        )
        yield Finding(message, "warning")
