"""A valid schedule at once, in numpy alone, while the search kernels may still be compiling."""

from contextlib import suppress

import numpy as np

from solver.arrays import Floats, Ints
from solver.flow.plan import FlowPlan
from solver.flow.problem import Shop
from solver.flow.retime import by_step, pins_of, queues_of, retime
from solver.flow.timing import DeadlockError

THRIFT = 1.0  # In choosing a machine, a minute of its time is worth this much delay.
CANDIDATES = 32  # Jobs weighed at each step, taken by release and due time.


def first_schedule(shop: Shop, start: FlowPlan | None = None) -> FlowPlan:
    """What `start` has keeps its machines, and its order if that can run. Other jobs follow.

    A pin that cannot hold in that order starts as soon as it can.
    """
    steps, pins = by_step(shop, start), pins_of(shop, start)
    builder = _Builder(shop)
    for (job, stage), operation in steps.items():
        others = [m for m in shop.machines[stage] if m != shop.machine_at[operation.machine]]
        builder.minutes[job, others] = np.inf
    begun = list(dict.fromkeys(job for job, _ in steps))
    for job in begun:
        builder.append_best([job])
    new = sorted(
        set(range(len(shop.routes))).difference(begun),
        key=lambda job: (shop.release[job], shop.plant.jobs[job].due or np.inf),
    )
    while new:
        new.remove(builder.append_best(new[:CANDIDATES]))

    if steps:
        kept = queues_of(shop, start)
        for machine, queue in builder.queues.items():
            for place, job in enumerate(queue):
                if (job, shop.stage[machine]) not in steps:
                    kept[machine].insert(place, job)
        with suppress(DeadlockError):
            return retime(shop, kept, pins, start)
    # With one order of jobs throughout, the earliest unfinished job never waits for another.
    return retime(shop, builder.queues, pins)


class _Builder:
    """Its times only guide the choice: they treat any buffer with a slot as unlimited."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.minutes = shop.minutes.copy()
        self.item, self.release = np.array(shop.item, np.int64), np.array(shop.release, float)
        self.free, self.last = np.array(shop.available, float), np.array(shop.initial, np.int64)
        self.queues = queues_of(shop, None)

    def append_best(self, candidates: list[int]) -> int:
        """Send on the job that wastes the least machine time."""
        machines, arrives, ends, waste = self._try(np.array(candidates))
        best = int(np.argmin(waste))
        job, route = candidates[best], self.shop.routes[candidates[best]]
        for stage, onward in zip(route, [*route[1:], None], strict=True):
            machine = int(machines[stage, best])
            self.queues[machine].append(job)
            self.last[machine], self.free[machine] = self.item[job], ends[stage, best]
            if onward is not None and not self.shop.slots[stage]:
                self.free[machine] = arrives[onward, best] - self.shop.transport[stage]
        return job

    def _try(self, jobs: Ints) -> tuple[Ints, Floats, Floats, Floats]:
        shop, shape = self.shop, (len(self.shop.machines), jobs.size)
        chosen, arrives, ends = np.zeros(shape, np.int64), np.zeros(shape), np.zeros(shape)
        ready, waste, rows = self.release[jobs], np.zeros(jobs.size), np.arange(jobs.size)
        setup, attended = shop.setups(np.arange(self.last.size), self.last, self.item[jobs, None])
        minutes = self.minutes[jobs]
        busy = setup + minutes
        for stage, machines in enumerate(shop.machines):
            if not machines:
                continue
            start = np.maximum(self.free + setup, ready[:, None] + attended)
            pick = np.take(machines, (start + minutes + THRIFT * busy)[:, machines].argmin(axis=1))
            visits, start = shop.visits[jobs, stage], start[rows, pick]
            chosen[stage], arrives[stage] = pick, start - attended[rows, pick]
            ends[stage] = start + minutes[rows, pick]
            # The machine's idle and setup time, and the job's own wait where it would block.
            lost = start - self.free[pick] + (start - ready) / (1 + shop.slots[max(stage - 1, 0)])
            waste += np.where(visits, lost / len(machines), 0.0)
            ready = np.where(visits, ends[stage] + shop.transport[stage], ready)
        return chosen, arrives, ends, waste
