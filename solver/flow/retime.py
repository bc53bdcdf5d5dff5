"""From a schedule to its order on each machine, and back to the earliest times."""

import math
from dataclasses import replace

import numpy as np

from solver.flow.evaluate import evaluate, place_operations
from solver.flow.plan import FlowPlan, Operation
from solver.flow.problem import TOLERANCE, Shop
from solver.flow.timing import DeadlockError, Pins, Queues, Step, time_queues


def by_step(shop: Shop, plan: FlowPlan | None) -> dict[Step, Operation]:
    """The operations that the shop can do, earliest first."""
    if plan is None:
        return {}
    found = [(step, plan.operations[e]) for step, e in place_operations(shop, plan)[0].items()]
    return dict(sorted(found, key=lambda pair: (pair[1].start, pair[1].leave)))


def pinned_steps(shop: Shop, plan: FlowPlan | None) -> dict[Step, Operation]:
    return {step: operation for step, operation in by_step(shop, plan).items() if operation.pinned}


def queues_of(shop: Shop, plan: FlowPlan | None) -> dict[int, list[int]]:
    queues: dict[int, list[int]] = {m: [] for machines in shop.machines for m in machines}
    for (job, _), operation in by_step(shop, plan).items():
        queues[shop.machine_at[operation.machine]].append(job)
    return queues


def pins_of(shop: Shop, plan: FlowPlan | None) -> dict[Step, float]:
    return {step: operation.start for step, operation in pinned_steps(shop, plan).items()}


def makespan(plan: FlowPlan) -> float:
    return max((operation.end for operation in plan.operations), default=0.0)


def slipped(shop: Shop, plan: FlowPlan, pins: Pins) -> dict[Step, float]:
    """By how many minutes each pin starts too late."""
    steps = by_step(shop, plan) if pins else {}
    late = {step: steps[step].start - start for step, start in pins.items() if step in steps}
    return {step: minutes for step, minutes in late.items() if minutes > TOLERANCE}


def retime(shop: Shop, queues: Queues, pins: Pins, like: FlowPlan | None = None) -> FlowPlan:
    """The earliest schedule in this order. A pin that cannot hold starts as soon as it can.

    Who gets a scarce slot is a choice of its own. First come, first served is tried first, then
    the jobs that waited in `like`, then slots only as a last resort. Raises DeadlockError.
    """
    found: list[tuple[float, float, FlowPlan]] = []
    scarce = any(0 < slots < math.inf for slots in shop.slots)
    for attempt in range(3):
        eager = None if attempt == 0 else _waiting(shop, like if attempt == 1 else None)
        try:
            plan = time_queues(shop, queues, pins, eager)
        except DeadlockError:
            if not found and (attempt == 2 or not scarce):
                raise
            continue
        found.append((sum(slipped(shop, plan, pins).values()), makespan(plan), plan))
        as_good = like is None or found[-1][:2] <= (0, makespan(like) + TOLERANCE)
        if as_good or attempt or not scarce:
            break
    best = min(found, key=lambda candidate: candidate[:2])[2]
    return best if eager is None else free_machines_early(shop, best)


def free_machines_early(shop: Shop, plan: FlowPlan) -> FlowPlan:
    """Move each blocking job into the buffer as soon as a slot is free for the rest of its wait."""
    evaluation, operations = evaluate(shop.plant, plan), list(plan.operations)
    for stage, slots in enumerate(shop.slots):
        blocking = [
            (operations[entry].end, entry)
            for entry, visit in evaluation.visits.items()
            if slots and visit.stage == stage and operations[entry].leave > operations[entry].end
        ]
        if not blocking:
            continue
        steps = evaluation.occupancy[stage]
        own = [moment for end, entry in blocking for moment in (end, operations[entry].leave)]
        moments = np.array(sorted({moment for moment, _ in steps}.union(own)))
        latest = np.searchsorted([moment for moment, _ in steps], moments, side="right") - 1
        waiting = np.array([count for _, count in steps])[latest]
        for end, entry in sorted(blocking):
            first, last = np.searchsorted(moments, [end, operations[entry].leave])
            full = np.flatnonzero(waiting[first:last] >= slots)
            first += full[-1] + 1 if full.size else 0
            waiting[first:last] += 1
            operations[entry] = replace(operations[entry], leave=float(moments[first]))
    return FlowPlan(tuple(operations))


def _waiting(shop: Shop, plan: FlowPlan | None) -> set[Step]:
    if plan is None:
        return set()
    return {
        (visit.job, visit.stage)
        for entry, visit in evaluate(shop.plant, plan).visits.items()
        if visit.sets_off > plan.operations[entry].leave + TOLERANCE
    }
