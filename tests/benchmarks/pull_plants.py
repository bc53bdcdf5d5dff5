"""Write generated pull plants as workbooks, for the solver benchmark."""

import argparse
from pathlib import Path

import numpy as np

from solver.plant import Item, Machine, Plant, PullItem, Rate, Settings
from storage.workbook import write_plant


def supermarket(items=200, seed=0, running=0.6):
    """A few fast movers and a long tail. Making the units takes `running` of the press's time."""
    random = np.random.default_rng(seed)
    names = [f"Product {number + 1}" for number in range(items)]
    settings = Settings(f"Supermarket of {items}", whole_units=True, service_level=0.95)
    unit_minutes = random.uniform(0.5, 6, items).round(2)
    setups = random.choice([10.0, 15.0, 20.0, 30.0, 45.0, 60.0], items).tolist()
    holding = random.uniform(0.5, 5, items).round(2).tolist()
    demand = random.lognormal(0, 1.1, items)
    demand *= running * settings.minutes_per_day / (demand @ unit_minutes)
    return Plant(
        settings=settings,
        items=tuple(Item(n, holding_cost=cost) for n, cost in zip(names, holding, strict=True)),
        machines=(Machine("Press"),),
        rates=tuple(
            Rate(name, "Press", minutes, setup_time=setup)
            for name, minutes, setup in zip(names, unit_minutes.tolist(), setups, strict=True)
        ),
        pull=tuple(map(PullItem, names, demand.round(3).tolist())),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--items", type=int, default=200)
    parser.add_argument("--count", type=int, default=1, help="plants to write")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for seed in range(arguments.count):
        path = arguments.folder / f"pull-{arguments.items}-{seed}.xlsx"
        write_plant(supermarket(arguments.items, seed), path)
        print(path)


if __name__ == "__main__":
    main()
