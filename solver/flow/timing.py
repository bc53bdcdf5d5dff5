"""The earliest times for a given order of jobs on each machine, in plain Python."""

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

import numpy as np

from solver.flow.plan import FlowPlan, Operation
from solver.flow.problem import TOLERANCE, Shop
from solver.messages import InputError, Message

Step = tuple[int, int]  # A job and a stage.
Queues = Mapping[int, Sequence[int]]  # Each machine's jobs, in order.
Pins = Mapping[Step, float]  # Starts that must not come earlier.


class DeadlockError(InputError):
    """The jobs would wait for one another for ever."""


def time_queues(
    shop: Shop, queues: Queues, pins: Pins, eager: Collection[Step] | None = None
) -> FlowPlan:
    """Finished jobs take free slots as they come. With `eager`, only those steps do, and any
    other job takes a slot only when nothing else can move. Raises DeadlockError.
    """
    return _Floor(shop, queues, pins, eager).run()


class _Floor:
    """Operations are numbered machine by machine, in running order."""

    def __init__(
        self, shop: Shop, queues: Queues, pins: Pins, eager: Collection[Step] | None
    ) -> None:
        self.shop, self.pins, self.eager = shop, pins, eager
        self.machine = [machine for machine, jobs in queues.items() for _ in jobs]
        self.steps = [(job, shop.stage[m]) for m, jobs in queues.items() for job in jobs]
        count = len(self.steps)
        self.first = [op == 0 or self.machine[op - 1] != m for op, m in enumerate(self.machine)]
        along = sorted(range(count), key=self.steps.__getitem__)
        self.goes_to = {a: b for a, b in pairwise(along) if self._job(a) == self._job(b)}
        self.came_from = {b: a for a, b in self.goes_to.items()}

        machines = np.array(self.machine, np.int64)
        jobs = np.array([job for job, _ in self.steps], np.int64)
        items = np.array(shop.item, np.int64)[jobs]
        before = np.where(self.first, np.array(shop.initial)[machines], np.roll(items, 1))
        self.setup, self.attended = (a.tolist() for a in shop.setups(machines, before, items))
        self.minutes = shop.minutes[jobs, machines].tolist()

        self.start: dict[int, float] = {}
        self.sets_off: dict[int, float] = {}
        self.leave: dict[int, float] = {}
        self.holding: set[int] = set()  # Timed, but not yet known to have left the machine.
        # When each slot falls free; infinite while its job's next operation has no time.
        self.slots = [[0.0] * int(n) if n < math.inf else [] for n in shop.slots]
        self.slot_of: dict[int, int] = {}
        # A job sets off before its next machine is free, so later stages are decided sooner.
        self.lead = np.cumsum([0.0, *shop.transport]).tolist()
        self.to_try = [op for op in range(count) if self.first[op]]

    def run(self) -> FlowPlan:
        while True:
            while self.to_try:
                self._start_if_ready(self.to_try.pop())
            if len(self.leave) == len(self.steps):
                return self._plan()
            moment, op = min((self._could_leave(op), op) for op in self.holding)
            self._vacate(op if moment < math.inf else self._break_circle())

    def _job(self, op: int) -> int:
        return self.steps[op][0]

    def _end(self, op: int) -> float:
        return self.start[op] + self.minutes[op]

    def _start_if_ready(self, op: int) -> None:
        source = self.came_from.get(op)
        if op in self.start or not (source is None or source in self.start):
            return
        free = self.shop.available[self.machine[op]] if self.first[op] else self.leave.get(op - 1)
        if free is None:
            return
        job, stage = self.steps[op]
        transport = 0.0 if source is None else self.shop.transport[self.steps[source][1]]
        ready = self.shop.release[job] if source is None else self._end(source) + transport
        pin = self.pins.get((job, stage), 0.0)
        start = max(free + self.setup[op], ready + self.attended[op])
        self.start[op] = pin if pin >= start - TOLERANCE / 2 else start
        if source is not None:
            self._set_off(source, self.start[op] - self.attended[op] - transport)
        if op in self.goes_to:
            self.to_try.append(self.goes_to[op])
        if op in self.goes_to and self.shop.slots[stage] < math.inf:
            self.holding.add(op)
        else:
            self._leave(op, self._end(op))

    def _set_off(self, op: int, moment: float) -> None:
        self.sets_off[op] = moment = max(moment, self._end(op))
        slots = self.slots[self.steps[op][1]]
        if op in self.slot_of:
            slots[self.slot_of[op]] = max(moment, self.leave[op])
            self.leave[op] = min(moment, self.leave[op])
        elif op in self.holding and (not slots or moment <= self._end(op)):
            self._leave(op, moment)

    def _slot_from(self, op: int) -> float:
        return max(self._end(op), min(self.slots[self.steps[op][1]], default=math.inf))

    def _is_eager(self, op: int) -> bool:
        return self.eager is None or self.steps[op] in self.eager

    def _could_leave(self, op: int) -> float:
        slot = self._slot_from(op) if self._is_eager(op) else math.inf
        return min(slot, self.sets_off.get(op, math.inf)) - self.lead[self.steps[op][1]]

    def _vacate(self, op: int) -> None:
        sets_off, moment = self.sets_off.get(op, math.inf), self._slot_from(op)
        if sets_off < math.inf and (sets_off <= moment or not self._is_eager(op)):
            self._leave(op, sets_off)
            return
        slots = self.slots[self.steps[op][1]]
        self.slot_of[op] = slots.index(min(slots))
        slots[self.slot_of[op]] = sets_off
        self._leave(op, moment)

    def _leave(self, op: int, moment: float) -> None:
        self.leave[op] = moment
        self.holding.discard(op)
        if op + 1 < len(self.steps) and not self.first[op + 1]:
            self.to_try.append(op + 1)

    def _waits_for(self, op: int) -> int:
        """The operation without a time that keeps this one from having one."""
        source = self.came_from.get(op)
        if source is not None and source not in self.start:
            return source
        return self.goes_to[op - 1] if op - 1 in self.holding else op - 1

    def _break_circle(self) -> int:
        """A job that a free slot would take out of a circle of waiting jobs."""
        stuck = []
        for held in sorted(self.holding, key=self._end):
            seen: dict[int, int] = {}
            op = self.goes_to[held]
            while op not in seen:
                seen[op] = len(seen)
                op = self._waits_for(op)
            circle = list(seen)[seen[op] :]
            blockers = [op - 1 for op in circle if self._waits_for(op) == self.goes_to.get(op - 1)]
            stuck += [op for op in blockers if op in self.holding]
            for blocker in stuck:
                if self._slot_from(blocker) < math.inf:
                    return blocker
        raise DeadlockError(self._why(stuck[0]))

    def _why(self, blocker: int) -> Message:
        plant, onward = self.shop.plant, self.goes_to[blocker]
        stage = self.steps[blocker][1]
        awaited = onward
        while not self.first[awaited] and awaited - 1 not in self.leave:
            awaited -= 1
        name = plant.stages[stage].name
        return Message(
            "This order would deadlock: {job} cannot leave {machine} to make way for {behind}, "
            "since {onward} must take {other} first and {buffer}.",
            job=plant.jobs[self._job(blocker)].name,
            machine=plant.machines[self.machine[blocker]].name,
            behind=plant.jobs[self._job(blocker + 1)].name,
            onward=plant.machines[self.machine[onward]].name,
            other=plant.jobs[self._job(awaited)].name,
            buffer=Message("the buffer after {stage} is full", stage=name)
            if self.slots[stage]
            else Message("there is no buffer after {stage}", stage=name),
        )

    def _plan(self) -> FlowPlan:
        plant = self.shop.plant
        return FlowPlan(
            tuple(
                Operation(
                    plant.jobs[step[0]].name,
                    plant.machines[self.machine[op]].name,
                    self.start[op],
                    self._end(op),
                    self.leave[op],
                    step in self.pins,
                )
                for op, step in enumerate(self.steps)
            )
        )
