"""A plant small enough to cost in the head, and shorthand for its plans."""

from dataclasses import replace

from solver.lots.plan import Lot, LotPlan
from solver.plant import Capacity, Demand, Item, Machine, Period, Plant, Rate, Settings


def one_line(demand=(), minutes=(100, 100), item=None, rate=None, settings=None, **sheets):
    """Line makes A and B at 1 min a unit, after a setup of 10 min that costs 50.

    `item` and `rate` change A's rows; `demand` holds (item, period, quantity).
    """
    periods = [f"W{n + 1}" for n in range(len(minutes))]
    usual = {"time_per_unit": 1, "setup_time": 10, "setup_cost": 50}
    plant = Plant(
        settings=Settings(**settings or {}),
        items=(Item("A", **item or {}), Item("B")),
        machines=(Machine("Line"),),
        rates=(Rate("A", "Line", **usual | (rate or {})), Rate("B", "Line", **usual)),
        periods=tuple(map(Period, periods)),
        demand=tuple(Demand(*row) for row in demand),
        capacity=tuple(Capacity("Line", *row) for row in zip(periods, minutes, strict=True)),
    )
    return replace(plant, **{sheet: tuple(rows) for sheet, rows in sheets.items()})


def plan_of(*lots, **rest):
    """Each lot is (period, item, quantity) or (period, item, quantity, pinned)."""
    return LotPlan(tuple(Lot("Line", *lot) for lot in lots), **rest)


def said(judged):
    return "\n".join(str(finding.message) for finding in judged.findings)
