"""Shops and schedules into the kernels' arrays, and back."""

import math
from collections.abc import Mapping

import numpy as np

from solver.arrays import Ints
from solver.changeovers import UNPREPARED
from solver.flow.kernels.arrays import ShopArrays
from solver.flow.kernels.decode import STRIDE, Floor
from solver.flow.plan import Operation
from solver.flow.problem import Shop
from solver.flow.timing import Step


def shop_arrays(shop: Shop, pinned: Mapping[Step, Operation]) -> ShopArrays:
    jobs, stages = shop.visits.shape
    options = np.zeros((jobs, stages, max(map(len, shop.machines))), np.int64)
    members = np.zeros(options.shape[1:], np.int64)
    option_count = np.zeros((jobs, stages), np.int64)
    next_stage = np.full((jobs, stages + 1), stages, np.int64)
    for stage, machines in reversed(list(enumerate(shop.machines))):
        members[stage, : len(machines)] = machines
        able = shop.able[:, machines]
        able_first = np.argsort(~able, axis=1, kind="stable")
        options[:, stage, : len(machines)] = np.array(machines, np.int64)[able_first]
        option_count[:, stage] = able.sum(axis=1)
        next_stage[:, stage] = np.where(shop.visits[:, stage], stage, next_stage[:, stage + 1])
    pin = np.full((jobs, stages), -1.0)
    for step, operation in pinned.items():
        options[step][0], option_count[step] = shop.machine_at[operation.machine], 1
        pin[step] = max(operation.start, 0.0)

    table = shop.changeovers
    signed = np.where(table.anticipatory, table.minutes, -table.minutes)
    signed[-1] = np.nan
    # One more group, which no row names, stands for an unprepared machine.
    rows = np.pad(table.row, ((0, 0), (0, 1), (0, 0)), constant_values=-1)
    item = np.array(shop.item + shop.initial, np.int64)
    has_setups = bool(table.minutes.any() or shop.usual_setup.any())
    twin = _twins(shop)
    return ShopArrays(
        minutes=shop.minutes,
        options=options,
        option_count=option_count,
        next_stage=next_stage,
        stage=np.array(shop.stage, np.int64),
        members=members,
        size=np.array([len(machines) for machines in shop.machines], np.int64),
        twin=twin,
        release=np.array(shop.release, float),
        available=np.array(shop.available, float),
        transport=np.array(shop.transport, float),
        slots=np.array([-1 if slots == math.inf else slots for slots in shop.slots], np.int64),
        pin=pin,
        has_setups=has_setups,
        item=item,
        group=np.where(item == UNPREPARED, rows.shape[1] - 1, table.group[item]),
        layer=table.layer,
        changeover=signed[rows],
        usual_setup=shop.usual_setup[shop.item],
    )


def empty_floor(arrays: ShopArrays) -> Floor:
    (jobs, stages), machines = arrays.pin.shape, arrays.available.size
    slots = max(1, int(arrays.slots.max()))
    sizes = [jobs] * 6 + [machines] * 3 + [stages * slots, 3]
    state = np.zeros(sum(sizes), np.int64)
    stage, ahead, came_from, slot, slot_from, ready, last, done, gone, slot_free, totals = np.split(
        state, np.cumsum(sizes)[:-1]
    )
    stretches = math.ceil(np.count_nonzero(arrays.option_count) / STRIDE)
    return Floor(
        state=state,
        stage=stage,
        ahead=ahead,
        came_from=came_from,
        slot=slot,
        slot_from=slot_from.view(float),
        ready=ready.view(float),
        last=last,
        done=done.view(float),
        gone=gone.view(float),
        slot_free=slot_free.view(float).reshape(stages, slots),
        totals=totals.view(float),
        saved=np.zeros((stretches, state.size), np.int64),
        pace=np.zeros(stretches),
        stack=np.zeros(stages, np.int64),
        machine=np.zeros((jobs, stages), np.int64),
        turn=np.zeros((jobs, stages), np.int64),
        arrives=np.zeros((jobs, stages)),
        start=np.zeros((jobs, stages)),
        cleared=np.zeros((jobs, stages)),
    )


def _twins(shop: Shop) -> Ints:
    first: dict[tuple[object, ...], int] = {}
    traits = zip(shop.changeovers.layer, shop.minutes.T, shop.usual_setup.T, strict=True)
    keys = [(layer, minutes.tobytes(), setup.tobytes()) for layer, minutes, setup in traits]
    return np.array([first.setdefault(key, machine) for machine, key in enumerate(keys)], np.int64)
