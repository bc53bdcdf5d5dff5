"""Breakdowns and rush orders: pure functions from plant to plant."""

import math
from dataclasses import replace

from solver.calendar import calendar_minutes
from solver.lots.problem import lots_problem
from solver.messages import InputError, Message
from solver.plant import Demand, Downtime, Plant


def add_downtime(plant: Plant, downtime: Downtime) -> Plant:
    """Capacity, where given, loses the same minutes: it may not exceed the calendar."""
    if downtime.end <= downtime.start:
        raise InputError(Message("The downtime must end after it starts."))
    stopped = replace(plant, downtime=(*plant.downtime, downtime))
    lost = {}
    for machine in {row.machine for row in plant.capacity}:
        if downtime.machine in (None, machine):
            before, after = (calendar_minutes(each, machine) or [] for each in (plant, stopped))
            for period, old, new in zip(plant.periods, before, after, strict=False):
                lost[machine, period.name] = old.minutes - new.minutes
    return _with_less_capacity(stopped, lost)


def lose_minutes(plant: Plant, machine: str, period: str, minutes: float) -> Plant:
    """Downtime in a plant without dates."""
    problem = lots_problem(plant)
    if math.isinf(problem.capacity[problem.machine_index[machine], problem.period_index[period]]):
        raise InputError(
            Message(
                "{machine} has no limit on its minutes in {period}. "
                "Enter its minutes under Capacity in the Data tab.",
                machine=machine,
                period=period,
            )
        )
    return _with_less_capacity(plant, {(machine, period): minutes})


def add_order(plant: Plant, item: str, period: str, quantity: float) -> Plant:
    demand = list(plant.demand)
    for n, order in enumerate(demand):
        if (order.item, order.period) == (item, period):
            demand[n] = replace(order, quantity=order.quantity + quantity)
            break
    else:
        demand.append(Demand(item, period, quantity))
    return replace(plant, demand=tuple(demand))


def _with_less_capacity(plant: Plant, lost: dict[tuple[str, str], float]) -> Plant:
    capacity = (
        replace(row, minutes=max(row.minutes - lost.get((row.machine, row.period), 0.0), 0.0))
        for row in plant.capacity
    )
    return replace(plant, capacity=tuple(capacity))
