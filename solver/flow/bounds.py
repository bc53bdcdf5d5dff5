"""Lower bounds on the makespan that hold under the full rules. Buffers only ever add to it."""

import math
from collections.abc import Mapping

import numpy as np

from solver.arrays import Floats
from solver.flow.plan import Operation
from solver.flow.problem import Shop
from solver.flow.timing import Step

BALANCING_STEPS = 60
MOST_MACHINE_SETS = 32  # For each stage.


def lower_bound(shop: Shop, pinned: Mapping[Step, Operation]) -> float:
    """The longest job, or the busiest set of machines with its shortest run-up and run-out."""
    minutes = shop.minutes.copy()
    for (job, stage), operation in pinned.items():
        others = [m for m in shop.machines[stage] if m != shop.machine_at[operation.machine]]
        minutes[job, others] = np.inf
    first_setup, later_setup = _least_setups(shop)
    starts, ends = _earliest_times(shop, minutes, np.minimum(first_setup, later_setup), pinned)
    bound, tail = float(ends.max(initial=0.0)), np.zeros(len(shop.routes))
    goes_on = np.zeros(len(shop.routes), bool)
    for stage, machines in reversed(list(enumerate(shop.machines))):
        jobs = np.flatnonzero(shop.visits[:, stage])
        if not jobs.size:
            continue
        tail[jobs] += shop.transport[stage] * goes_on[jobs]
        own = minutes[jobs][:, machines]
        loads, able = own + later_setup[jobs][:, machines], np.isfinite(own)
        work, run_up = loads.min(axis=1), (starts - later_setup)[jobs][:, machines][able].min()
        bound = max(bound, float(run_up + _balanced_load(loads) + tail[jobs].min()))
        for chosen in [able.any(axis=0), *np.unique(able, axis=0)[:MOST_MACHINE_SETS]]:
            confined = ~(able & ~chosen).any(axis=1)
            times = ends[jobs, stage][confined], work[confined], tail[jobs][confined]
            bound = max(bound, _shared_work(*times, int(chosen.sum())))
        tail[jobs] += own.min(axis=1)
        goes_on[jobs] = True
    return round_up(shop, pinned, bound)


def in_whole_minutes(shop: Shop, pinned: Mapping[Step, Operation]) -> bool:
    """Then the best makespan is a whole number too."""
    pins = [operation.start for operation in pinned.values()]
    given = (
        shop.minutes[shop.able],
        shop.usual_setup,
        shop.changeovers.minutes,
        np.array(shop.release + shop.available + shop.transport + pins),
    )
    return all(np.array_equal(times, np.round(times)) for times in given)


def round_up(shop: Shop, pinned: Mapping[Step, Operation], bound: float) -> float:
    return float(math.ceil(bound - 1e-3)) if in_whole_minutes(shop, pinned) else bound


def _shared_work(ends: Floats, work: Floats, tails: Floats, machines: int) -> float:
    """Each machine in use has a first job and a last; the fewest minutes over how many are used."""
    used = np.arange(1, min(machines, ends.size) + 1)
    run_up, run_out = (np.cumsum(np.sort(times))[: used.size] for times in (ends - work, tails))
    return float(((run_up + work.sum() + run_out) / used).min())


def _balanced_load(loads: Floats) -> float:
    """The busiest machine carries at least any weighted mean of the machines' loads.

    This tells where every job prefers the same fast machine. Weights rise on busy machines.
    """
    weights, bound = np.ones(loads.shape[1]), 0.0
    for step in range(1, BALANCING_STEPS):
        chosen = (loads * weights).argmin(axis=1)
        carried = np.bincount(chosen, loads[np.arange(chosen.size), chosen], weights.size)
        bound = max(bound, float(carried @ weights / weights.sum()))
        weights *= np.exp(carried / max(carried.max(), 1e-9) / step)
    return bound


def _least_setups(shop: Shop) -> tuple[Floats, Floats]:
    """Job by machine: the setup as its first job, and the least after any other job."""
    items = np.array(shop.item, np.int64)
    first, later = np.zeros_like(shop.minutes), np.zeros_like(shop.minutes)
    for machine in np.flatnonzero(shop.able.any(axis=0)).tolist():
        jobs = np.flatnonzero(shop.able[:, machine])
        first[jobs, machine] = shop.setups(machine, shop.initial[machine], items[jobs])[0]
        kinds, kind_of, repeats = np.unique(items[jobs], return_inverse=True, return_counts=True)
        # Items of one group change over alike, so two of each stand for them all.
        stand_ins: dict[int, list[int]] = {}
        for item in kinds.tolist():
            stand_ins.setdefault(int(shop.changeovers.group[item]), []).append(item)
        before = np.array([item for group in stand_ins.values() for item in group[:2]])[:, None]
        least = np.where(before == kinds, np.inf, shop.setups(machine, before, kinds)[0]).min(
            axis=0
        )
        again = np.where(repeats > 1, shop.setups(machine, kinds, kinds)[0], np.inf)
        later[jobs, machine] = np.minimum(least, again)[kind_of]
    return first, np.where(np.isfinite(later), later, first)


def _earliest_times(
    shop: Shop, minutes: Floats, setups: Floats, pinned: Mapping[Step, Operation]
) -> tuple[Floats, Floats]:
    """Starts, job by machine, and ends, job by stage."""
    starts = np.zeros_like(minutes)
    ends, ready = np.zeros(shop.visits.shape), np.array(shop.release, float)
    pins = np.zeros(shop.visits.shape)
    for step, operation in pinned.items():
        pins[step] = operation.start
    for stage, machines in enumerate(shop.machines):
        set_up = np.array(shop.available)[machines] + setups[:, machines]
        starts[:, machines] = np.maximum(set_up, np.maximum(ready, pins[:, stage])[:, None])
        earliest = (starts[:, machines] + minutes[:, machines]).min(axis=1, initial=np.inf)
        ends[:, stage] = np.where(shop.visits[:, stage], earliest, 0.0)
        ready = np.where(shop.visits[:, stage], earliest + shop.transport[stage], ready)
    return starts, ends
