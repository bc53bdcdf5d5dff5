"""A lot plan as a Gantt chart: machines, each with its tank, and then the test cells."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from solver.arrays import Flags, Floats, Ints
from solver.calendar import minutes_between
from solver.chart import Band, Bar, BarStyle, Chart, Row, Span
from solver.lots.evaluation import LotsEvaluation
from solver.lots.problem import lots_problem
from solver.lots.rules import TOLERANCE
from solver.lots.timeline import Timeline, timeline
from solver.messages import Message
from solver.plant import Plant, per_plant


@dataclass(frozen=True, eq=False)
class ChartRows:
    rows: tuple[Row, ...]
    of_machine: Ints  # A machine's tank, if it has one, is in the next row.
    of_cell: dict[str, int]  # By item.
    machine_at: dict[int, int]  # For the rows of machines and of their tanks.


@per_plant
def chart_rows(plant: Plant) -> ChartRows:
    problem = lots_problem(plant)
    rows: list[Row] = []
    machine_at: dict[int, int] = {}
    of_machine, of_cell = [], {}
    for m, machine in enumerate(problem.machines):
        of_machine.append(len(rows))
        rows.append(Row(machine, machine))
        if problem.making.has_tank[m].any():
            rows.append(Row(Message("Tank"), machine, minor=True))
        machine_at |= dict.fromkeys(range(of_machine[-1], len(rows)), m)
    for i in np.flatnonzero(problem.cells.present):
        item = problem.items[i]
        of_cell[item] = len(rows)
        rows.append(Row(item, item, Message("Test cells"), minor=True))
    return ChartRows(tuple(rows), np.array(of_machine, np.int64), of_cell, machine_at)


def chart(plant: Plant, evaluation: LotsEvaluation) -> Chart:
    return chart_along(plant, evaluation, timeline(plant, evaluation))


def chart_along(plant: Plant, judged: LotsEvaluation, times: Timeline) -> Chart:
    problem = lots_problem(plant)
    spans = tuple(
        map(Span, problem.periods, times.period_starts.tolist(), times.period_ends.tolist())
    )
    tests = tuple(_test_bars(plant, judged, times))
    end = max(
        slot_after(times, len(spans) - 1)[1] if problem.cells.present.any() else 0, spans[-1].end
    )
    # An overrun is shown, but a mistyped quantity must not shrink the plan to a sliver.
    overrun = min(float(np.nanmax(times.end, initial=0)), 2 * end)
    frozen = [Band(-1, 0, s.end, "frozen") for s in spans if s.label == judged.plan.frozen_through]
    pauses = _calendar_bands(plant) if times.origin else _capacity_bands(plant, times)
    return Chart(
        rows=chart_rows(plant).rows,
        bars=(*_lot_bars(plant, judged, times), *tests),
        end=max(end, overrun),
        bands=(*pauses, *frozen),
        spans=spans,
        origin=times.origin,
        items=problem.items,
    )


def slot_after(times: Timeline, period: int) -> tuple[float, float]:
    """A period's load is tested in the slot that follows it; the last, just past the horizon."""
    starts, ends = times.period_starts, times.period_ends
    if period + 1 < len(starts):
        return float(starts[period + 1]), float(ends[period + 1])
    return float(ends[period]), float(2 * ends[period] - starts[period])


def _lot_bars(plant: Plant, judged: LotsEvaluation, times: Timeline) -> Iterator[Bar]:
    problem, runs, lots = lots_problem(plant), judged.runs, judged.plan.lots
    known = ~np.isnan(times.start)
    if not known.any():
        return
    row = chart_rows(plant).of_machine[runs.machine]
    names = np.array(problem.items, object)[runs.item]

    def bars(
        style: BarStyle, where: Flags, row: Ints, start: Floats, end: Floats, *details: np.ndarray
    ) -> Iterator[Bar]:
        """`details` are the label, pinned, flagged and amount of each lot."""
        entries = np.flatnonzero(where & known)
        place = (column[entries].tolist() for column in (row, start, end))
        label, *rest = [column[entries].tolist() for column in details] or [repeat("")]
        return map(Bar, *place, repeat(style), names[entries], label, entries.tolist(), *rest)

    begin, ready = times.changeover_start, times.line_ready
    pinned = np.array([lot.pinned for lot in lots])
    yield from bars("setup", runs.line_minutes > 0, row, begin, ready)
    yield from bars("wait", runs.tank_minutes > runs.line_minutes, row, ready, times.changeover_end)
    details = names, pinned, _flagged(plant, judged), runs.quantity
    yield from bars("run", known, row, times.start, times.end, *details)

    tanked = problem.making.has_tank[runs.machine, runs.item]
    if tanked.any():
        syrups = np.array([item.syrup or "" for item in plant.items], object)[runs.item]
        use = np.array([item.syrup_per_unit or 0.0 for item in plant.items])[runs.item]
        no = np.zeros_like(pinned)
        yield from bars("setup", runs.tank_minutes > 0, row + 1, begin, times.tank_ready)
        details = syrups, no, no, use * runs.quantity
        yield from bars("tank", tanked, row + 1, times.start, times.end, *details)


def _flagged(plant: Plant, judged: LotsEvaluation) -> Flags:
    """Lots that a broken rule names, and those that end beyond their period's minutes."""
    problem, runs = lots_problem(plant), judged.runs
    flagged = np.zeros(len(runs.item), bool)
    faulty = np.zeros(problem.capacity.shape, bool)
    for finding in judged.findings:
        if finding.severity != "broken":
            continue
        if finding.entry is not None:
            flagged[finding.entry] = True
        if finding.machine in problem.machine_index and finding.period in problem.period_index:
            faulty[problem.machine_index[finding.machine], problem.period_index[finding.period]] = 1
    finish = runs.offset + runs.changeover_minutes + runs.run_minutes
    slot = runs.machine, runs.period
    return flagged | (faulty[slot] & (finish > problem.capacity[slot] + TOLERANCE))


def _test_bars(plant: Plant, judged: LotsEvaluation, times: Timeline) -> Iterator[Bar]:
    problem, rows = lots_problem(plant), chart_rows(plant).of_cell
    broken = [f for f in judged.findings if f.severity == "broken" and f.machine is None]
    faulty = {(finding.item, finding.period) for finding in broken}
    for entry, load in enumerate(judged.plan.tests):
        if load.item in rows and load.period in problem.period_index:
            start, end = slot_after(times, problem.period_index[load.period])
            flagged = (load.item, load.period) in faulty
            details = load.period, entry, load.pinned, flagged, load.quantity
            yield Bar(rows[load.item], start, end, "test", load.item, *details)


def _capacity_bands(plant: Plant, times: Timeline) -> list[Band]:
    """Without dates, a machine stops when its minutes for the period are used up."""
    stops = times.period_starts + lots_problem(plant).capacity
    return [
        Band(row, float(stops[m, t]), float(times.period_ends[t]), "off")
        for row, m in chart_rows(plant).machine_at.items()
        for t in np.flatnonzero(stops[m] < times.period_ends - TOLERANCE)
    ]


@per_plant
def _calendar_bands(plant: Plant) -> list[Band]:
    problem, origin = lots_problem(plant), plant.periods[0].start
    if origin is None or problem.calendars is None:
        return []
    bands = []
    for row, m in chart_rows(plant).machine_at.items():
        idle_from = 0.0
        for calendar, minutes in zip(problem.calendars[m], problem.capacity[m], strict=True):
            last = calendar.end
            if minutes < calendar.minutes:  # Capacity allows less than the calendar holds.
                last = float(calendar.position(minutes, ending=True)) if minutes else 0.0
            for start, stop in calendar.intervals:
                if start < last:
                    bands += [Band(row, idle_from, start, "off")] * (start > idle_from)
                    idle_from = min(stop, last)
        horizon = problem.calendars[m][-1].end
        bands += [Band(row, idle_from, horizon, "off")] * (horizon > idle_from + TOLERANCE)
        for down in plant.downtime:
            if down.machine in (None, problem.machines[m]):
                start, end = minutes_between(origin, down.start), minutes_between(origin, down.end)
                bands.append(Band(row, start, end, "down", down.reason))
    return bands
