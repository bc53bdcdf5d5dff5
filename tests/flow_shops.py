"""Small flow shops, and their optimum by brute force, which shares no code with the solver."""

import math
import random
from itertools import pairwise, permutations, product

from solver.flow.plan import FlowPlan, Operation
from solver.plant import Changeover, Item, Job, Machine, Plant, Rate, Stage


def shop_of(minutes, slots=None, transport=0.0, **more):
    """`minutes[job][machine]`. A machine's first letter is its stage; a job is its own item."""
    machines = sorted({machine for times in minutes.values() for machine in times})
    return Plant(
        **{
            "items": tuple(map(Item, minutes)),
            "machines": tuple(Machine(name, name[0]) for name in machines),
            "rates": tuple(
                Rate(job, machine, float(time))
                for job, times in minutes.items()
                for machine, time in times.items()
            ),
            "stages": tuple(Stage(s, slots, transport) for s in sorted({m[0] for m in machines})),
            "jobs": tuple(Job(job, job) for job in minutes),
        }
        | more
    )


def plan_of(*rows):
    return FlowPlan(tuple(Operation(*row) for row in rows))


def random_shop(seed, jobs=3, stages=2, machines=2, slots=(0, 0, 1, None), least=1, step=1.0):
    """Every rule at once. Setups break the triangle inequality, and jobs may share an item."""
    draw = random.Random(seed)

    def time(low, high):
        return draw.randint(low, high) * step

    items = [f"I{n}" for n in range(jobs)]
    flow = [Stage(f"S{n}", draw.choice(slots), time(0, 4)) for n in range(stages)]
    park = [
        Machine(f"{stage.name}M{n}", stage.name, draw.choice([None, *items]), time(0, 5))
        for stage in flow
        for n in range(draw.randint(1, machines))
    ]
    rates = [
        Rate(item, machine.name, time(least, draw.choice([3, 20])), setup_time=time(0, 4))
        for item in items
        for machine in [m for m in park if draw.random() < 0.8] or park[:1]
    ]
    changeovers = [
        Changeover(machine, before, after, time(0, 12), 0.0, draw.random() < 0.5)
        for machine in (None, draw.choice(park).name)
        for before, after in product(items, items)
        if draw.random() < 0.5
    ]
    return Plant(
        items=tuple(map(Item, items)),
        machines=tuple(park),
        rates=tuple(rates),
        changeovers=tuple(changeovers),
        stages=tuple(flow),
        jobs=tuple(
            Job(f"J{n}", draw.choice(items), draw.choice([1.0, 2.0]), draw.choice([0, time(0, 15)]))
            for n in range(jobs)
        ),
    )


def best_makespan(plant):
    """Every order on every machine, and every order of jobs through every buffer slot."""
    rates = {(rate.item, rate.machine): rate for rate in plant.rates}
    layouts, routes = [], {job: [] for job in plant.jobs}
    for stage in plant.stages:
        machines = [machine for machine in plant.machines if machine.stage == stage.name]
        able = {job: [m for m in machines if (job.item, m.name) in rates] for job in plant.jobs}
        able = {job: machines for job, machines in able.items() if machines}
        layouts.append(_queues(able))
        for job in able:
            routes[job].append(stage)
    buffers = []
    for stage in plant.stages:
        passing = [job for job, route in routes.items() if stage in route[:-1]]
        if stage.buffer_slots is None:
            buffers.append([{job: [job] for job in passing}])
        else:
            buffers.append(_queues(dict.fromkeys(passing, range(-1, stage.buffer_slots)), -1))
    best = math.inf
    for layout in product(*layouts):
        arcs, ends = _machine_arcs(plant, rates, routes, layout)
        if _longest(arcs, ends) < best:
            for slots in product(*buffers):
                best = min(best, _longest(arcs + _buffer_arcs(plant, routes, slots), ends))
    return best


def _queues(options, nowhere=None):
    found = set()
    for order in permutations(options):
        for places in product(*(options[job] for job in order)):
            taken = list(zip(order, places, strict=True))
            queues = {p: tuple(job for job, at in taken if at == p) for p in places if p != nowhere}
            found.add(frozenset(queues.items()))
    return [dict(queues) for queues in found]


def _machine_arcs(plant, rates, routes, layout):
    """An arc (a, b, minutes) says that event b is at least so many minutes after event a."""
    rows = {(row.machine, row.before, row.after): row for row in plant.changeovers}
    arcs, ends = [], []
    for stage, queues in zip(plant.stages, layout, strict=True):
        for machine, queue in queues.items():
            free, since, before = "zero", machine.available_from, machine.initial_item
            for job in queue:
                rate, route = rates[job.item, machine.name], routes[job]
                row = rows.get((machine.name, before, job.item)) or rows.get(
                    (None, before, job.item)
                )
                setup = row.time if row else rate.setup_time * (before != job.item)
                attended = setup if row and not row.anticipatory else 0
                start, leave = ("start", job.name, stage.name), ("leave", job.name, stage.name)
                arcs += [(free, start, since + setup)]
                arcs += [(start, leave, job.quantity * rate.time_per_unit)]
                if stage == route[0]:
                    arcs += [("zero", start, job.release + attended)]
                else:
                    source = route[route.index(stage) - 1]
                    off, lag = ("off", job.name, source.name), source.transport_time + attended
                    arcs += [(("leave", *off[1:]), off, 0), (off, start, lag), (start, off, -lag)]
                ends += [leave] * (stage == route[-1])
                free, since, before = leave, 0, job.item
    return arcs, ends


def _buffer_arcs(plant, routes, slots):
    arcs = []
    for stage, queues in zip(plant.stages, slots, strict=True):
        waiting = {job for queue in queues.values() for job in queue}
        pairs = [pair for queue in queues.values() for pair in pairwise(queue)]
        pairs += [(j, j) for j, route in routes.items() if stage in route[:-1] and j not in waiting]
        arcs += [(("off", a.name, stage.name), ("leave", b.name, stage.name), 0) for a, b in pairs]
    return arcs


def _longest(arcs, ends):
    times = {"zero": 0.0}
    for _ in range(len(arcs)):
        moved = False
        for a, b, minutes in arcs:
            if times.get(a, -math.inf) + minutes > times.get(b, -math.inf) + 1e-9:
                times[b], moved = times[a] + minutes, True
        if not moved:
            return max(times[end] for end in ends)
    return math.inf
