"""One form for Demand and Capacity, so that a grid and a list of the same data are equal."""

from dataclasses import replace

from solver.plant import Plant


def in_sheet_order(plant: Plant) -> Plant:
    """Rows by item or machine and then by period, as a grid reads; no rows for a demand of 0."""
    items = {item.name: row for row, item in enumerate(plant.items)}
    machines = {machine.name: row for row, machine in enumerate(plant.machines)}
    periods = {period.name: column for column, period in enumerate(plant.periods)}
    demand = [row for row in plant.demand if row.quantity]
    demand.sort(key=lambda row: items[row.item] * len(periods) + periods[row.period])
    capacity = sorted(plant.capacity, key=lambda row: (machines[row.machine], periods[row.period]))
    return replace(plant, demand=tuple(demand), capacity=tuple(capacity))
