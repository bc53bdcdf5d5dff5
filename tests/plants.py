"""Seeded random lots plants that mix every optional feature."""

import random

from solver.plant import (
    Capacity,
    Changeover,
    Demand,
    Item,
    Machine,
    Period,
    PeriodCost,
    Plant,
    Rate,
    Settings,
    Tank,
    TankChangeover,
    TestCell,
)

FEATURES = (
    "changeovers",
    "families",
    "no carry-over",
    "initial item",
    "min lot",
    "max lot",
    "max lots",
    "backlog",
    "safety",
    "buy-in",
    "period costs",
    "tanks",
    "cells",
    "warehouse",
    "idle period",
)


def random_plant(seed, items=3, machines=2, periods=3, features=None, whole_units=True, most=4):
    """Each demand is at most `most` units. Without `features`, the seed picks some."""
    rng = random.Random(seed)
    has = set(features if features is not None else [f for f in FEATURES if rng.random() < 0.35])
    item_names = [f"Item {n + 1}" for n in range(items)]
    machine_names = [f"Line {n + 1}" for n in range(machines)]
    period_names = [f"W{n + 1}" for n in range(periods)]
    syrups = ["Cola", "Lime"]

    def maybe(feature, value, otherwise=None):
        return value if feature in has and rng.random() < 0.7 else otherwise

    labels = item_names * ("changeovers" in has) + ["Light", "Dark"] * ("families" in has)
    minutes = round(items * (most + 3) / machines)
    return Plant(
        settings=Settings(
            whole_units=whole_units,
            setup_carry_over="no carry-over" not in has,
            max_lots_per_period=maybe("max lots", max(2, items // machines)),
            warehouse=maybe("warehouse", items * most // 2 + items),
            untested_store=maybe("cells", items * 2),
            tank_and_line_cost=rng.choice(["sum", "larger"]),
        ),
        items=tuple(
            Item(
                name,
                family=maybe("families", rng.choice(["Light", "Dark"])),
                initial_stock=rng.choice([0, 0, 1, -1]),
                holding_cost=rng.randint(0, 3),
                backlog_cost=maybe("backlog", rng.randint(1, 12)),
                safety_stock=maybe("safety", rng.randint(1, 3), 0),
                safety_stock_cost=maybe("safety", rng.randint(1, 6), 0),
                buy_in_cost=maybe("buy-in", rng.randint(3, 15)),
                syrup=maybe("tanks", rng.choice(syrups)),
                syrup_per_unit=rng.choice([1, 2]) if "tanks" in has else None,
            )
            for name in item_names
        ),
        machines=tuple(
            Machine(name, initial_item=maybe("initial item", rng.choice(item_names)))
            for name in machine_names
        ),
        rates=tuple(
            Rate(
                item,
                machine,
                time_per_unit=rng.randint(1, 2),
                unit_cost=rng.randint(0, 3),
                setup_time=rng.randint(0, 3),
                setup_cost=rng.randint(0, 15),
                min_lot=maybe("min lot", rng.randint(1, 3), 0),
                max_lot=maybe("max lot", rng.randint(3, most + 1)),
            )
            for i, item in enumerate(item_names)
            for m, machine in enumerate(machine_names)
            if m == i % machines or rng.random() < 0.7
        ),
        changeovers=tuple(
            Changeover(machine, before, after, rng.randint(0, 4), rng.randint(0, 20))
            for machine in (None, machine_names[0])
            for before in labels
            for after in labels
            if rng.random() < (0.1 if before == after else 0.3 if machine else 0.8)
        ),
        periods=tuple(map(Period, period_names)),
        demand=tuple(
            Demand(item, period, rng.randint(1, most))
            for item in item_names
            for period in period_names
            if rng.random() < 0.65
        ),
        capacity=tuple(
            Capacity(machine, period, 0 if "idle period" in has and t == 1 else minutes)
            for machine in machine_names
            for t, period in enumerate(period_names)
        ),
        period_costs=tuple(
            PeriodCost(period, item, None, rng.randint(0, 4), rng.randint(0, 15), rng.randint(0, 3))
            for item in item_names
            for period in period_names
            if maybe("period costs", True)
        ),
        tanks=tuple(
            Tank(machine, syrup, 2, 2 * most)
            for machine in machine_names
            for syrup in syrups
            if maybe("tanks", True)
        ),
        tank_changeovers=tuple(
            TankChangeover(before, after, rng.randint(0, 3), rng.randint(0, 6))
            for before in syrups
            for after in syrups
            if "tanks" in has
        ),
        test_cells=tuple(
            TestCell(item, rng.randint(most - 1, most + 1), *(rng.randint(0, n) for n in (3, 1, 3)))
            for item in item_names
            if maybe("cells", True)
        ),
    )
