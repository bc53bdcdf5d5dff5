"""What every strategy shares: the shop's arrays, the cooling schedule and reporting."""

import time
from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from solver.arrays import Floats, Ints
from solver.channel import Channel
from solver.flow.evaluate import evaluate
from solver.flow.kernels.anneal import Listing
from solver.flow.kernels.decode import SLIP, decode
from solver.flow.plan import FlowPlan, Operation
from solver.flow.problem import TOLERANCE, Shop
from solver.flow.retime import by_step, free_machines_early
from solver.flow.search.packing import empty_floor, shop_arrays
from solver.flow.timing import Step

SLICE_SECONDS = 0.02
REPORTING_SHARE = 0.03  # Of the time, at most, goes on showing improvements.


class Walk:
    """One process's search."""

    def __init__(
        self, channel: Channel, shop: Shop, pinned: Mapping[Step, Operation], plan: FlowPlan
    ) -> None:
        self.channel, self.shop, self.pinned = channel, shop, pinned
        self.arrays = shop_arrays(shop, pinned)
        self.floor = empty_floor(self.arrays)
        self.jobs, self.operations = len(shop.routes), int(shop.visits.sum())
        judged = evaluate(shop.plant, plan)
        running = sum(operation.end - operation.start for operation in plan.operations)
        # Temperatures are in units of a typical operation with its setup.
        self.unit = max((running + judged.setup_minutes) / self.operations, TOLERANCE)
        self.record = np.inf  # The least makespan that has been offered.
        self._next_report = 0.0
        self.decode(self.by_time(*self.read(plan)))  # Compiles it before any round is timed.

    def cooling(self, seconds: float, most_steps: float) -> Iterator[tuple[float, int]]:
        """The progress from 0 to 1, and how many steps to take next."""
        yield 0.0, 1  # The first call may compile, which is not the schedule's time.
        began, taken, steps, progress = time.monotonic(), 0, 1, 0.0
        seconds = min(seconds, self.channel.seconds_left())
        while progress < 1:
            before = time.monotonic()
            yield progress, steps
            now, taken = time.monotonic(), taken + steps
            progress = max((now - began) / max(seconds, 1e-3), taken / most_steps)
            quick = now - before < SLICE_SECONDS and 100 * steps < most_steps
            steps = 2 * steps if quick else steps

    def time_to_show(self, makespan: float) -> bool:
        return self._beats_best(makespan) and time.monotonic() >= self._next_report

    def offer(self, listing: Listing) -> float:
        """Time a listing under the full rules, and report it if it is the best so far."""
        began, makespan = time.monotonic(), self.decode(listing)
        self.record = min(self.record, makespan)
        if self._beats_best(makespan) and self.pins_hold():
            self.channel.report(self.plan())
            self._next_report = began + (time.monotonic() - began) / REPORTING_SHARE
        return makespan

    def decode(self, listing: Listing) -> float:
        return decode(self.arrays, self.floor, *listing, 0.0, (0, 0), np.inf)

    def pins_hold(self) -> bool:
        """In the listing that was last decoded."""
        return self.floor.totals[SLIP] <= TOLERANCE / 2

    def plan(self) -> FlowPlan:
        """The listing that was last decoded."""
        shop, floor = self.shop, self.floor
        jobs, stages = np.nonzero(shop.visits)
        machines, starts = floor.machine[jobs, stages], floor.start[jobs, stages]
        pins = self.arrays.pin[jobs, stages]
        starts = np.where(np.abs(starts - pins) < 1e-9, pins, starts)  # To the last digit.
        ends = starts + shop.minutes[jobs, machines]
        order = np.lexsort((floor.turn[jobs, stages], machines)).tolist()
        # A job is gone when the next one on its machine needs it gone, or else when it sets off.
        leaves, onward = ends.copy(), np.flatnonzero(jobs[:-1] == jobs[1:])
        sets_off = floor.arrives[jobs, stages][onward + 1] - self.arrays.transport[stages[onward]]
        leaves[onward] = np.where(self.arrays.slots[stages[onward]] < 0, ends[onward], sets_off)
        cleared = floor.cleared[jobs, stages]
        for ahead, behind in pairwise(order):
            if machines[ahead] == machines[behind]:
                leaves[ahead] = min(leaves[ahead], cleared[behind])
        operations = (
            Operation(
                shop.plant.jobs[jobs[op]].name,
                shop.plant.machines[machines[op]].name,
                float(starts[op]),
                float(ends[op]),
                float(max(ends[op], leaves[op])),
                (jobs[op], stages[op]) in self.pinned,
            )
            for op in order
        )
        return free_machines_early(shop, FlowPlan(tuple(operations)))

    def read(self, plan: FlowPlan) -> tuple[Floats, Ints]:
        """A complete plan's starts and machines, job by stage."""
        starts, machines = np.zeros(self.shop.visits.shape), np.zeros_like(self.floor.machine)
        for step, operation in by_step(self.shop, plan).items():
            starts[step], machines[step] = operation.start, self.shop.machine_at[operation.machine]
        return starts, machines

    def job_order(self, starts: Floats) -> Ints:
        """By mean start."""
        visits = self.shop.visits
        return np.argsort((starts * visits).sum(axis=1) / visits.sum(axis=1), kind="stable")

    def job_by_job(self, order: Ints, machines: Ints) -> Listing:
        return Listing(np.repeat(order, self.shop.visits.sum(axis=1)[order]), machines.copy())

    def by_time(self, starts: Floats, machines: Ints) -> Listing:
        jobs, stages = np.nonzero(self.shop.visits)
        return Listing(jobs[np.argsort(starts[jobs, stages], kind="stable")], machines.copy())

    def _beats_best(self, makespan: float) -> bool:
        best = self.channel.best
        return best is None or not best.valid or makespan < best.objective - TOLERANCE


def between(first: float, last: float, progress: float) -> float:
    """Geometric, as cooling is."""
    return first * (last / first) ** progress
