"""A flow schedule as key figures and tables."""

from solver.flow.clock import Clock
from solver.flow.evaluation import FlowEvaluation
from solver.flow.plan import FlowPlan, Operation
from solver.flow.problem import TOLERANCE, Shop, flow_shop
from solver.flow.retime import makespan
from solver.messages import Message
from solver.plant import Plant
from solver.report import Cell, Figure, Heading, Table, Unit

OBJECTIVE = Message("Makespan")


def figures(plant: Plant, evaluation: FlowEvaluation) -> list[Figure]:
    makespan = evaluation.objective
    shown = [
        Figure(
            OBJECTIVE,
            makespan,
            "minutes",
            hint=Message("Working time from the start until the last job is finished"),
        ),
        Figure(Message("Late jobs"), len(evaluation.late), "count"),
        Figure(Message("Setup time"), evaluation.setup_minutes, "minutes"),
        Figure(
            Message("Blocked time"),
            evaluation.blocked_minutes,
            "minutes",
            hint=Message("Time that machines hold a finished job that has nowhere to go"),
        ),
        Figure(Message("Waiting in buffers"), evaluation.buffer_minutes, "minutes", headline=False),
        Figure(Message("Total lateness"), sum(evaluation.late.values()), "minutes", headline=False),
    ]
    if plant.settings.start is not None:
        done = Clock(plant, makespan).time(makespan, ending=True)
        shown.append(Figure(Message("All done"), done, "clock"))
    return shown


def tables(plant: Plant, evaluation: FlowEvaluation) -> list[Table]:
    shop = flow_shop(plant)
    clock = Clock(plant, max([evaluation.objective, *(job.due or 0.0 for job in plant.jobs)]))
    entries: dict[int, list[int]] = {m: [] for machines in shop.machines for m in machines}
    for entry, visit in evaluation.visits.items():
        entries[visit.machine].append(entry)
    return [
        *(_run_sheet(plant, evaluation, clock, *work) for work in entries.items()),
        _jobs(plant, evaluation, clock),
        _load(plant, evaluation, entries),
        _buffers(shop, evaluation),
    ]


def differences(
    before: FlowPlan, after: FlowPlan, plants: tuple[Plant, Plant] | None = None
) -> Table:
    """A plan names no stages, so a job's operations are paired by machine and then in order."""
    old, new = _by_job(before), _by_job(after)
    if plants is None or any(plant.settings.start is None for plant in plants):
        plants = Plant(), Plant()  # A clock time cannot be compared with minutes.
    old_clock, new_clock = Clock(plants[0], makespan(before)), Clock(plants[1], makespan(after))
    rows: list[tuple[Cell, ...]] = []
    for job in old | new:
        was, now = old.get(job, {}), new.get(job, {})
        arrivals = (operation for machine, operation in now.items() if machine not in was)
        pairs: list[tuple[Operation | None, Operation | None]] = [
            (operation, now.get(machine) or next(arrivals, None))
            for machine, operation in was.items()
        ]
        for a, b in pairs + [(None, operation) for operation in arrivals]:
            if not (a and b and a.machine == b.machine and abs(a.start - b.start) <= TOLERANCE):
                machines = (a.machine if a else None, b.machine if b else None)
                starts = (
                    old_clock.time(a.start) if a else None,
                    new_clock.time(b.start) if b else None,
                )
                rows.append((job, *machines, *starts))
    headings = (
        Heading(Message("Job")),
        Heading(Message("Machine before")),
        Heading(Message("Machine after")),
        Heading(Message("Start before"), _time_unit(old_clock)),
        Heading(Message("Start after"), _time_unit(new_clock)),
    )
    return Table(Message("Operations that differ"), headings, tuple(rows))


def _by_job(plan: FlowPlan) -> dict[str, dict[str, Operation]]:
    jobs: dict[str, dict[str, Operation]] = {}
    for operation in sorted(plan.operations, key=lambda operation: operation.start):
        jobs.setdefault(operation.job, {})[operation.machine] = operation
    return jobs


def _time_unit(clock: Clock) -> Unit:
    return "minutes" if clock.origin is None else "clock"


def _run_sheet(
    plant: Plant, evaluation: FlowEvaluation, clock: Clock, machine: int, entries: list[int]
) -> Table:
    operations = evaluation.plan.operations
    rows = []
    for entry in entries:
        operation, visit = operations[entry], evaluation.visits[entry]
        job = plant.jobs[visit.job]
        rows.append(
            (
                job.name,
                job.item,
                job.quantity,
                clock.time(operation.start - visit.setup) if visit.setup else None,
                clock.time(operation.start),
                clock.time(operation.end, ending=True),
                clock.time(operation.leave, ending=True),
                None if visit.goes_to is None else operations[visit.goes_to].machine,
            )
        )
    times = Message("Setup starts"), Message("Start"), Message("End"), Message("Leaves")
    headings = (
        Heading(Message("Job")),
        Heading(Message("Item")),
        Heading(Message("Quantity"), "number"),
        *(Heading(label, _time_unit(clock)) for label in times),
        Heading(Message("Next machine")),
    )
    return Table(plant.machines[machine].name, headings, tuple(rows), run_sheet=True)


def _jobs(plant: Plant, evaluation: FlowEvaluation, clock: Clock) -> Table:
    operations, visits = evaluation.plan.operations, evaluation.visits
    starts = {v.job: operations[entry].start for entry, v in visits.items() if v.came_from is None}
    rows = tuple(
        (
            job.name,
            job.item,
            job.quantity,
            clock.time(starts[index]) if index in starts else None,
            clock.time(evaluation.finish[index], ending=True) if index in starts else None,
            None if job.due is None else clock.time(job.due, ending=True),
            evaluation.late.get(index),
        )
        for index, job in enumerate(plant.jobs)
    )
    times = Message("Start"), Message("Finish"), Message("Due")
    headings = (
        Heading(Message("Job")),
        Heading(Message("Item")),
        Heading(Message("Quantity"), "number"),
        *(Heading(label, _time_unit(clock)) for label in times),
        Heading(Message("Late by"), "minutes"),
    )
    return Table(Message("Job times"), headings, rows)


def _load(plant: Plant, evaluation: FlowEvaluation, entries: dict[int, list[int]]) -> Table:
    rows = []
    for index, own in entries.items():
        machine, operations = plant.machines[index], [evaluation.plan.operations[e] for e in own]
        setup = sum(evaluation.visits[entry].setup for entry in own)
        running = sum(operation.end - operation.start for operation in operations)
        blocked = sum(operation.leave - operation.end for operation in operations)
        load = (setup + running) / evaluation.objective if evaluation.objective > 0 else 0.0
        rows.append((machine.stage, machine.name, len(own), setup, running, blocked, load))
    headings = (
        Heading(Message("Stage")),
        Heading(Message("Machine")),
        Heading(Message("Jobs"), "count"),
        Heading(Message("Setup"), "minutes"),
        Heading(Message("Processing"), "minutes"),
        Heading(Message("Blocked"), "minutes"),
        Heading(Message("Load"), "percent"),
    )
    return Table(Message("Load"), headings, tuple(rows))


def _buffers(shop: Shop, evaluation: FlowEvaluation) -> Table:
    rows = tuple(
        (
            stage.name,
            Message("no limit") if stage.buffer_slots is None else stage.buffer_slots,
            max(waiting for _, waiting in steps),
        )
        for stage, steps in zip(shop.plant.stages[:-1], evaluation.occupancy, strict=False)
    )
    headings = (
        Heading(Message("After stage")),
        Heading(Message("Slots"), "count"),
        Heading(Message("Most jobs waiting"), "count"),
    )
    return Table(Message("Buffers"), headings, rows)
