"""From a list of operations to their times, under every rule of the shop.

The list names each job once for every stage that it visits, so order may differ by stage. No list
deadlocks: a job that is in the way and finds no slot has its next operation brought forward.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.compiled import kernel, lean_kernel
from solver.flow.kernels.arrays import ShopArrays, copy_ints, mean, setup_between

ANY_MACHINE = -1
SPAN, SLIP, TIMED = 0, 1, 2
STRIDE = 16
SLIP_WEIGHT = 20.0  # Minutes of makespan that one minute of a late pin is worth.


class Floor(NamedTuple):
    """The schedule as it grows. The fields from `stage` to `totals` are views of `state`."""

    state: Ints
    stage: Ints  # By job: the next one to be timed.
    ahead: Ints  # By job: operations that were brought forward, and are still to come in the list.
    came_from: Ints  # By job: the machine of its latest operation, or -1.
    slot: Ints  # By job: the slot that it holds for want of a next operation, or -1.
    slot_from: Floats  # By job: when that slot fell free. The job may set off even sooner.
    ready: Floats  # By job: its earliest arrival.
    last: Ints  # By machine: its latest job.
    done: Floats  # By machine: when that job is finished.
    gone: Floats  # By machine: when that job sets off; infinite until that is known.
    slot_free: Floats  # Stage by slot.
    totals: Floats  # The makespan, the minutes by which pins are late, and operations timed.
    saved: Ints  # `state` at every `STRIDE`th place of the list that was last timed in full.
    pace: Floats  # The machines' mean finish at those places.
    stack: Ints
    # The result, job by stage.
    machine: Ints
    turn: Ints  # Its place in the order in which operations were timed.
    arrives: Floats
    start: Floats
    cleared: Floats  # When the operation's machine was clear of the job before.


@lean_kernel
def _pick_slot(slot_free: Floats, stage: int, slots: int, wanted: float) -> int:
    """The last to fall free by `wanted`, else the first to fall free after it."""
    best = 0
    for slot in range(1, slots):
        free, rival = slot_free[stage, slot], slot_free[stage, best]
        if rival < free <= wanted or (rival > wanted and free < rival):
            best = slot
    return best


@lean_kernel
def _pick_machine(shop: ShopArrays, floor: Floor, job: int, stage: int, thrift: float) -> int:
    """The earliest finish, with `thrift` more for each minute of the machine's time."""
    best, least = 0, np.inf
    for option in range(shop.option_count[job, stage]):
        machine = shop.options[job, stage, option]
        setup, attended = setup_between(shop, machine, floor.last[machine], job)
        free = floor.done[machine]
        if shop.slots[stage] == 0 and floor.gone[machine] < np.inf:
            free = floor.gone[machine]
        minutes = shop.minutes[job, machine]
        score = max(free + setup, floor.ready[job] + attended) + minutes
        score += thrift * (setup + minutes)
        if score < least:
            best, least = machine, score
    return best


@lean_kernel
def _clear_floor(shop: ShopArrays, floor: Floor) -> None:
    for index in range(floor.state.size):
        floor.state[index] = 0
    for job in range(floor.stage.size):
        floor.stage[job], floor.ready[job] = shop.next_stage[job, 0], shop.release[job]
        floor.came_from[job] = floor.slot[job] = -1
    for machine in range(floor.last.size):
        floor.last[machine] = floor.stage.size + machine
        floor.done[machine] = floor.gone[machine] = shop.available[machine]


@lean_kernel
def _clear_machine(shop: ShopArrays, floor: Floor, stage: int, machine: int, at: float) -> float:
    """When the machine's last job has left, taking a slot only if it is in the way at `at`."""
    gone = floor.gone[machine]
    if gone > at and shop.slots[stage]:
        slot = _pick_slot(floor.slot_free, stage, shop.slots[stage], at)
        free = floor.slot_free[stage, slot]
        if free < gone:
            floor.slot_free[stage, slot] = gone
            if gone == np.inf:
                floor.slot[floor.last[machine]], floor.slot_from[floor.last[machine]] = slot, free
            gone = free
    return max(at, gone)


@lean_kernel
def _set_off(shop: ShopArrays, floor: Floor, job: int, arrives: float) -> None:
    machine = floor.came_from[job]
    if machine >= 0:
        stage = shop.stage[machine]
        sets_off = arrives - shop.transport[stage]
        if floor.slot[job] >= 0:
            floor.slot_free[stage, floor.slot[job]] = max(sets_off, floor.slot_from[job])
            floor.slot[job] = -1
        elif shop.slots[stage] >= 0:
            floor.gone[machine] = sets_off


@lean_kernel
def _place(shop: ShopArrays, floor: Floor, job: int, choice: Ints, thrift: float) -> int:
    """Time the job's next operation and return -1, or else return the job that is in its way."""
    stage = floor.stage[job]
    machine = choice[job, stage]
    if machine == ANY_MACHINE:
        machine = _pick_machine(shop, floor, job, stage, thrift)
    before, pin = floor.last[machine], shop.pin[job, stage]
    setup, attended = setup_between(shop, machine, before, job)
    wanted = max(max(floor.ready[job] + attended, pin) - setup, floor.done[machine])
    cleared = _clear_machine(shop, floor, stage, machine, wanted)
    if cleared == np.inf:
        return before
    start = cleared + setup
    end = start + shop.minutes[job, machine]
    _set_off(shop, floor, job, start - attended)
    onward = shop.next_stage[job, stage + 1]
    floor.stage[job], floor.came_from[job] = onward, machine
    floor.ready[job] = end + shop.transport[stage]
    floor.last[machine], floor.done[machine] = job, end
    floor.gone[machine] = np.inf if onward < shop.slots.size and shop.slots[stage] >= 0 else end
    floor.machine[job, stage], floor.start[job, stage] = machine, start
    floor.cleared[job, stage], floor.arrives[job, stage] = cleared, start - attended
    floor.turn[job, stage] = floor.totals[TIMED]
    floor.totals[TIMED] += 1
    floor.totals[SPAN] = max(floor.totals[SPAN], end)
    if pin >= 0:
        floor.totals[SLIP] += start - pin
    return -1


@kernel
def decode(
    shop: ShopArrays,
    floor: Floor,
    order: Ints,
    choice: Ints,
    thrift: float,
    changed: tuple[int, int],
    patience: float,
) -> float:
    """The makespan with late pins charged. With infinite `patience`, the list is timed in full.

    Otherwise it differs from the last such list only between the places `changed`. Timing resumes
    there, and gives up with an infinite result if it later lags by more than `patience`.
    """
    first = 0 if patience == np.inf else changed[0] // STRIDE
    if patience == np.inf:
        _clear_floor(shop, floor)
    else:
        copy_ints(floor.saved[first], floor.state)
    for stretch in range(first, floor.pace.size):
        if patience == np.inf:
            copy_ints(floor.state, floor.saved[stretch])
            floor.pace[stretch] = mean(floor.done)
        elif stretch * STRIDE > changed[1] and mean(floor.done) > floor.pace[stretch] + patience:
            return np.inf
        for position in range(stretch * STRIDE, min((stretch + 1) * STRIDE, order.size)):
            job, depth = order[position], 0
            if floor.ahead[job]:
                floor.ahead[job] -= 1
                continue
            while depth >= 0:
                floor.stack[depth] = job
                job = _place(shop, floor, job, choice, thrift)
                if job >= 0:
                    floor.ahead[job] += 1
                    depth += 1
                else:
                    depth -= 1
                    job = floor.stack[depth]
    return floor.totals[SPAN] + SLIP_WEIGHT * floor.totals[SLIP]
