"""A flow schedule as a Gantt chart: machines grouped by stage, each stage with its buffer."""

import numpy as np

from solver.calendar import minutes_between
from solver.chart import Band, Bar, BarStyle, Chart, Row
from solver.flow.clock import Clock
from solver.flow.evaluation import FlowEvaluation
from solver.flow.problem import TOLERANCE, Shop, flow_shop
from solver.messages import Message
from solver.plant import Plant

MARGIN = 0.01  # Room after the last bar, to show that nothing is cut off.
MOST_BUFFER_ROWS = 3  # Further waiting jobs share the last row.


def chart(plant: Plant, evaluation: FlowEvaluation) -> Chart:
    shop, operations = flow_shop(plant), evaluation.plan.operations
    rows, machine_row, buffer_rows = _rows(shop)
    flagged = {f.entry for f in evaluation.findings if f.severity == "broken"}
    taken_until = [0.0] * len(rows)
    bars = []
    for entry in sorted(evaluation.visits, key=lambda entry: operations[entry].leave):
        operation, visit = operations[entry], evaluation.visits[entry]
        item, row = plant.jobs[visit.job].item, machine_row[visit.machine]
        marks = operation.job, entry, operation.pinned, entry in flagged
        bars.append(Bar(row, operation.start, operation.end, "run", item, *marks))
        spells: tuple[tuple[float, float, BarStyle], ...] = (
            (operation.start - visit.setup, operation.start, "setup"),
            (operation.end, operation.leave, "blocked"),
        )
        bars += [Bar(row, a, b, style, item, "", entry) for a, b, style in spells if b > a]
        if visit.sets_off > operation.leave + TOLERANCE:
            lanes = buffer_rows[visit.stage] or [row]
            free = (lane for lane in lanes if taken_until[lane] <= operation.leave + TOLERANCE)
            lane = next(free, lanes[-1])
            taken_until[lane] = max(taken_until[lane], visit.sets_off)
            wait = operation.leave, visit.sets_off
            bars.append(Bar(lane, *wait, "buffer", item, operation.job, entry))

    last = max([bar.end for bar in bars] + shop.available, default=0.0)
    clock = Clock(plant, last)
    starts = clock.working.position([bar.start for bar in bars])
    ends = np.maximum(starts, clock.working.position([bar.end for bar in bars], ending=True))
    end = max(clock.position(last, ending=True), 1.0) * (1 + MARGIN)
    return Chart(
        rows=tuple(rows),
        bars=tuple(
            Bar(bar.row, a, b, *bar[3:])
            for bar, a, b in zip(bars, starts.tolist(), ends.tolist(), strict=True)
        ),
        end=end,
        bands=tuple(band for band in _bands(shop, clock, machine_row) if band.start < end),
        origin=clock.origin,
        items=tuple(item.name for item in plant.items),
        style_names=(("run", Message("Processing")), ("setup", Message("Setup"))),
    )


def _rows(shop: Shop) -> tuple[list[Row], dict[int, int], list[list[int]]]:
    rows: list[Row] = []
    machine_row, buffer_rows = {}, []
    for index, stage in enumerate(shop.plant.stages):
        for machine in shop.machines[index]:
            machine_row[machine] = len(rows)
            name = shop.plant.machines[machine].name
            rows.append(Row(name, name, stage.name))
        slots = MOST_BUFFER_ROWS if stage.buffer_slots is None else stage.buffer_slots
        leads_on = shop.machines[index] and any(shop.machines[index + 1 :])
        lanes = min(slots, MOST_BUFFER_ROWS) if leads_on else 0
        buffer_rows.append(list(range(len(rows), len(rows) + lanes)))
        for lane in range(lanes):
            rows.append(Row("" if lane else Message("buffer"), stage.name, stage.name, minor=True))
    return rows, machine_row, buffer_rows


def _bands(shop: Shop, clock: Clock, machine_row: dict[int, int]) -> list[Band]:
    bands = [Band(-1, start, end, "off") for start, end in clock.working.pauses()]
    for down in shop.plant.downtime:
        if down.machine is None and clock.origin is not None and down.end > clock.origin:
            start, end = (minutes_between(clock.origin, at) for at in (down.start, down.end))
            bands.append(Band(-1, max(start, 0.0), end, "down", down.reason))
    for machine, row in machine_row.items():
        if shop.available[machine] > 0:
            bands.append(Band(row, 0.0, clock.position(shop.available[machine], True), "off"))
    return bands
