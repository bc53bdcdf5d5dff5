"""Write generated lots plants as workbooks, for the solver benchmark."""

import argparse
from itertools import product
from pathlib import Path

import numpy as np

from solver.plant import (
    Capacity,
    Changeover,
    Demand,
    Item,
    Machine,
    Period,
    Plant,
    Rate,
    Settings,
)
from storage.workbook import write_plant

# Factors on capacity, setup cost and setup time.
CLASSES = {"aaa": (0.9, 10.0, 1.5), "nbb": (1.0, 1.0, 1.0)}
PAPER_SIZES = tuple(product((6, 12), (2, 4), (6, 12, 18)))  # Items, machines, periods.


def parallel_machines(plant_class, items, machines, periods, seed=0):
    """Toledo's recipe, as Fernandes and Nascimento give it in their section 4.

    Like the recipe, it can draw a first period whose demand does not fit the machines.
    """
    if machines >= 14:
        raise ValueError("The recipe gives 14 or more machines no minutes at all.")
    tightness, cost_factor, time_factor = CLASSES[plant_class]
    random = np.random.default_rng(seed)

    def uniform(low, high, factor=1.0):
        return (factor * random.uniform(low, high, (items, machines))).round(2)

    time_per_unit, unit_cost = uniform(1, 5), uniform(1.5, 2.5)
    setup_time, setup_cost = uniform(10, 50, time_factor), uniform(5, 95, cost_factor)
    holding = random.uniform(0.2, 0.4, items).round(2)
    demand = random.integers(0, 180, (items, periods), endpoint=True)
    # Lot for lot, with each period's demand split evenly among the machines.
    work = demand.sum(axis=1) @ time_per_unit.sum(axis=1) / machines + periods * setup_time.sum()
    minutes = round(tightness * (1.4 - machines / 10) * work / (machines * periods))
    columns = np.stack([time_per_unit, unit_cost, setup_time, setup_cost], axis=-1).tolist()
    name = f"Parallel machines {plant_class.upper()} {items}x{machines}x{periods}"
    return Plant(
        settings=Settings(name, setup_carry_over=False),
        items=tuple(Item(_item(i), holding_cost=cost) for i, cost in enumerate(holding.tolist())),
        rates=tuple(
            Rate(_item(i), _machine(m), *columns[i][m]) for i, m in np.ndindex(items, machines)
        ),
        **_weeks(demand, [minutes] * machines),
    )


def large_plant(items=250, machines=20, periods=26, seed=0, load=0.7):
    """Families of ten items, each on three machines, with changeovers between families.

    Demand must be met on time. Running it takes `load` of the minutes; changeovers come on top.
    """
    random = np.random.default_rng(seed)
    families = [f"Family {f + 1}" for f in range(-(-items // 10))]
    weekly = random.lognormal(6, 0.7, items)
    demand = weekly[:, None] * random.uniform(0.5, 1.5, (items, periods))
    demand = np.where(random.random((items, periods)) < 0.2, 0, demand.round())
    rates, work = [], np.zeros(machines)
    for i in range(items):
        able = sorted({(3 * (i // 10) + step) % machines for step in (0, 1, 5)})
        for m in able:
            time_per_unit, unit_cost = random.uniform((0.5, 1.5), (1.5, 2.5)).round(2).tolist()
            least = float(round(weekly[i] / 4))
            rates.append(Rate(_item(i), _machine(m), time_per_unit, unit_cost, 60.0, 120.0, least))
            work[m] += demand[i].mean() * time_per_unit / len(able)
    changeovers = []
    for before, after in product(families, repeat=2):
        minutes = float(random.integers(10, 25) if before == after else random.integers(45, 150))
        changeovers.append(Changeover(None, before, after, minutes, 2 * minutes))
    return Plant(
        settings=Settings(f"Large plant {items}x{machines}x{periods}"),
        items=tuple(
            Item(
                _item(i),
                families[i // 10],
                initial_stock=float(round(weekly[i] * random.uniform(0.5, 2))),
                holding_cost=round(random.uniform(0.02, 0.08), 3),
            )
            for i in range(items)
        ),
        rates=tuple(rates),
        changeovers=tuple(changeovers),
        **_weeks(demand, (work / load).round()),
    )


def _item(index):
    return f"Item {index + 1}"


def _machine(index):
    return f"Machine {index + 1}"


def _weeks(demand, weekly_minutes):
    weeks = [f"W{t + 1}" for t in range(demand.shape[1])]
    return {
        "machines": tuple(Machine(_machine(m)) for m in range(len(weekly_minutes))),
        "periods": tuple(map(Period, weeks)),
        "demand": tuple(
            Demand(_item(i), weeks[t], float(units))
            for (i, t), units in np.ndenumerate(demand)
            if units
        ),
        "capacity": tuple(
            Capacity(_machine(m), week, float(minutes))
            for m, minutes in enumerate(weekly_minutes)
            for week in weeks
        ),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", choices=[*CLASSES, "large"])
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--size",
        nargs=3,
        type=int,
        metavar=("ITEMS", "MACHINES", "PERIODS"),
        help="default: the paper's twelve sizes, or 250 20 26 for large",
    )
    parser.add_argument("--count", type=int, default=1, help="plants of each size (the paper: 10)")
    arguments = parser.parse_args()
    large = arguments.recipe == "large"
    sizes = [arguments.size] if arguments.size else [(250, 20, 26)] if large else PAPER_SIZES
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for size, seed in product(sizes, range(arguments.count)):
        try:
            if large:
                plant = large_plant(*size, seed)
            else:
                plant = parallel_machines(arguments.recipe, *size, seed)
        except ValueError as error:
            parser.error(str(error))
        path = arguments.folder / f"{arguments.recipe}-{'x'.join(map(str, size))}-{seed}.xlsx"
        write_plant(plant, path)
        print(path)


if __name__ == "__main__":
    main()
