"""A plant's lots question as arrays. Axes are machine, item and period, in that order."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from solver.arrays import Flags, Floats, Ints
from solver.calendar import WorkingTime, calendar_minutes
from solver.changeovers import UNPREPARED, ChangeoverTable, changeover_table
from solver.plant import Plant, per_plant

Lookup = Callable[[int, int, int], tuple[float, float]]


class Change(NamedTuple):
    """A changeover, or an array of them."""

    minutes: Any
    cost: Any
    line_minutes: Any
    tank_minutes: Any
    line_cost: Any
    tank_cost: Any


@dataclass(frozen=True, eq=False)
class Making:
    """Machine by item; costs by period too."""

    eligible: Flags
    time_per_unit: Floats
    unit_cost: Floats
    setup_time: Floats
    setup_cost: Floats
    min_lot: Floats  # Binds a lot that changes the item.
    least: Floats  # Binds every lot: the tank's smallest batch.
    most: Floats  # Binds every lot: Max lot, or the tank's largest batch.
    has_tank: Flags


@dataclass(frozen=True, eq=False)
class Stocking:
    """By item; demand and holding cost by period too."""

    demand: Floats
    holding_cost: Floats
    initial: Floats
    may_owe: Flags
    backlog_cost: Floats
    safety: Floats
    safety_cost: Floats
    may_buy: Flags
    buy_in_cost: Floats

    @property
    def net_demand(self) -> Floats:
        return np.maximum(self.demand.sum(axis=1) - self.initial, 0)


@dataclass(frozen=True, eq=False)
class Cells:
    """By item, and 0 for an item without a test cell."""

    present: Flags
    slots: Floats
    empty_slot_cost: Floats
    untested: Floats
    holding_cost: Floats


@dataclass(frozen=True, eq=False)
class Syrups:
    of_item: Ints  # -1: none.
    minutes: Floats  # Syrup by syrup, with a last row and column of zeros for -1.
    cost: Floats


@dataclass(frozen=True, eq=False)
class LotsProblem:
    """A limit that the plant does not set is infinite."""

    machines: tuple[str, ...]
    items: tuple[str, ...]
    periods: tuple[str, ...]
    machine_index: dict[str, int]
    item_index: dict[str, int]
    period_index: dict[str, int]
    capacity: Floats
    calendars: list[list[WorkingTime]] | None  # Machine by period; None without dates.
    initial_item: Ints
    making: Making
    stocking: Stocking
    cells: Cells
    syrups: Syrups
    changeovers: ChangeoverTable
    whole_units: bool
    carry_over: bool
    larger_cost: bool  # A changeover costs the larger of tank and line, not their sum.
    max_lots: float
    warehouse: float
    untested_store: float
    tested_store: float
    _lookups: dict[int, Lookup] = field(default_factory=dict, repr=False)

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.machines), len(self.items), len(self.periods)

    def change(self, machine: Any, before: Any, item: Any, period: Any) -> Change:
        """The changeover ahead of a lot. Arguments are positions, or arrays that broadcast."""
        table, making = self.changeovers, self.making
        prepared = np.asarray(before) != UNPREPARED
        row = table.row_between(machine, before, item)
        default = (row < 0) & (np.asarray(before) != item)
        line_minutes = table.minutes[row] + default * making.setup_time[machine, item]
        line_cost = table.cost[row] + default * making.setup_cost[machine, item, period]

        syrup = self.syrups.of_item[item]
        last = np.where(prepared, self.syrups.of_item[before], -1)
        last = np.where(last < 0, syrup, last)
        tank_minutes = self.syrups.minutes[last, syrup] * making.has_tank[machine, item]
        tank_cost = self.syrups.cost[last, syrup] * making.has_tank[machine, item]
        return Change(
            minutes=np.maximum(line_minutes, tank_minutes),
            cost=np.maximum(line_cost, tank_cost) if self.larger_cost else line_cost + tank_cost,
            line_minutes=line_minutes,
            tank_minutes=tank_minutes,
            line_cost=line_cost,
            tank_cost=tank_cost,
        )

    def change_on(self, machine: int) -> Lookup:
        """`(before, item, period)` to `(minutes, cost)` on one machine, for Python loops."""
        if machine not in self._lookups:
            befores = np.append(np.arange(len(self.items)), UNPREPARED)
            setup_cost = self.making.setup_cost[machine]
            varies = (setup_cost != setup_cost[:, :1]).any(axis=1).tolist()
            columns: dict[tuple[int, int], Any] = {}

            def lookup(before: int, item: int, period: int) -> tuple[float, float]:
                key = item, period * varies[item]
                if key not in columns:
                    change = self.change(machine, befores, *key)
                    columns[key] = change.minutes.item, change.cost.item
                minutes, cost = columns[key]
                return minutes(before), cost(before)

            self._lookups[machine] = lookup
        return self._lookups[machine]


def _limit(value: float | None) -> float:
    return np.inf if value is None else float(value)


def _positions(rows: Any) -> dict[str, int]:
    return {row.name: index for index, row in enumerate(rows)}


@per_plant
def lots_problem(plant: Plant) -> LotsProblem:
    machines, items, periods = map(_positions, (plant.machines, plant.items, plant.periods))
    calendars = [found for name in machines if (found := calendar_minutes(plant, name))]
    capacity = np.full((len(machines), len(periods)), np.inf)
    if calendars:
        capacity[:] = [[period.minutes for period in calendar] for calendar in calendars]
    for row in plant.capacity:
        capacity[machines[row.machine], periods[row.period]] = row.minutes
    settings = plant.settings
    initial = [items.get(machine.initial_item or "", UNPREPARED) for machine in plant.machines]
    return LotsProblem(
        machines=tuple(machines),
        items=tuple(items),
        periods=tuple(periods),
        machine_index=machines,
        item_index=items,
        period_index=periods,
        capacity=capacity,
        calendars=calendars or None,
        initial_item=np.array(initial, np.int64),
        making=_making(plant, machines, items, periods),
        stocking=_stocking(plant, items, periods),
        cells=_cells(plant, items),
        syrups=_syrups(plant),
        changeovers=changeover_table(plant),
        whole_units=settings.whole_units,
        carry_over=settings.setup_carry_over,
        larger_cost=settings.tank_and_line_cost == "larger",
        max_lots=_limit(settings.max_lots_per_period),
        warehouse=_limit(settings.warehouse),
        untested_store=_limit(settings.untested_store),
        tested_store=_limit(settings.tested_store),
    )


def _making(
    plant: Plant, machines: dict[str, int], items: dict[str, int], periods: dict[str, int]
) -> Making:
    shape = len(machines), len(items)
    at = (
        np.array([machines[rate.machine] for rate in plant.rates], np.int64),
        np.array([items[rate.item] for rate in plant.rates], np.int64),
    )

    def grid(values: Any, blank: Any = 0.0) -> Any:
        filled = np.full(shape, blank)
        filled[at] = values
        return filled

    def by_period(column: str) -> Floats:
        usual = grid([getattr(rate, column) for rate in plant.rates])
        costs = np.broadcast_to(usual[:, :, None], (*shape, len(periods)))
        overrides = [row for row in plant.period_costs if getattr(row, column) is not None]
        costs = costs.copy() if overrides else costs
        for row in sorted(overrides, key=lambda row: row.machine is not None):
            where = slice(None) if row.machine is None else machines[row.machine]
            costs[where, items[row.item], periods[row.period]] = getattr(row, column)
        return costs

    tanks = {(tank.machine, tank.syrup): tank for tank in plant.tanks}
    has_tank, least, most = [], [], []
    for rate in plant.rates:
        item = plant.items[items[rate.item]]
        tank = tanks.get((rate.machine, item.syrup or ""))
        use = item.syrup_per_unit
        has_tank.append(tank is not None)
        least.append(tank.min_batch / use if tank and use else 0.0)
        most.append(min(_limit(rate.max_lot), tank.max_batch / use if tank and use else np.inf))
    return Making(
        eligible=grid(True, False),
        time_per_unit=grid([rate.time_per_unit for rate in plant.rates]),
        unit_cost=by_period("unit_cost"),
        setup_time=grid([rate.setup_time for rate in plant.rates]),
        setup_cost=by_period("setup_cost"),
        min_lot=grid([rate.min_lot for rate in plant.rates]),
        least=grid(least),
        most=grid(most, np.inf),
        has_tank=grid(has_tank, False),
    )


def _stocking(plant: Plant, items: dict[str, int], periods: dict[str, int]) -> Stocking:
    def column(name: str) -> Floats:
        return np.array([getattr(item, name) or 0.0 for item in plant.items], float)

    demand = np.zeros((len(items), len(periods)))
    for order in plant.demand:
        demand[items[order.item], periods[order.period]] += order.quantity
    holding = np.repeat(column("holding_cost")[:, None], len(periods), axis=1)
    for row in plant.period_costs:
        # Stock belongs to no machine, so only a row for all machines prices it.
        if row.holding_cost is not None and row.machine is None:
            holding[items[row.item], periods[row.period]] = row.holding_cost
    return Stocking(
        demand=demand,
        holding_cost=holding,
        initial=column("initial_stock"),
        may_owe=np.array([item.backlog_cost is not None for item in plant.items], bool),
        backlog_cost=column("backlog_cost"),
        safety=column("safety_stock"),
        safety_cost=column("safety_stock_cost"),
        may_buy=np.array([item.buy_in_cost is not None for item in plant.items], bool),
        buy_in_cost=column("buy_in_cost"),
    )


def _cells(plant: Plant, items: dict[str, int]) -> Cells:
    cells = {cell.item: cell for cell in plant.test_cells}

    def column(name: str) -> Floats:
        return np.array([getattr(cells.get(item), name, 0.0) for item in items], float)

    return Cells(
        present=np.array([item in cells for item in items], bool),
        slots=column("slots"),
        empty_slot_cost=column("empty_slot_cost"),
        untested=column("untested_stock"),
        holding_cost=column("untested_holding_cost"),
    )


def _syrups(plant: Plant) -> Syrups:
    names = dict.fromkeys(item.syrup for item in plant.items if item.syrup)
    index = {name: position for position, name in enumerate(names)}
    minutes, cost = np.zeros((2, len(index) + 1, len(index) + 1))
    for row in plant.tank_changeovers:
        if row.before in index and row.after in index:
            minutes[index[row.before], index[row.after]] = row.time
            cost[index[row.before], index[row.after]] = row.cost
    of_item = np.array([index.get(item.syrup or "", -1) for item in plant.items], np.int64)
    return Syrups(of_item, minutes, cost)
