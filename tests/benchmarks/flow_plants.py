"""Write generated flow shops as workbooks, for the solver benchmark."""

import argparse
from itertools import permutations
from pathlib import Path

import numpy as np

from solver.plant import Changeover, Item, Job, Machine, Plant, Rate, Settings, Stage
from storage.workbook import write_plant


def hybrid_shop(jobs=500, stages=10, seed=0, slots=(0, 1, 2, 4, None), families=12):
    """Two to four unrelated machines a stage, with family setups, skipped stages and releases."""
    random = np.random.default_rng(seed)
    items = [Item(f"Part {n + 1}", f"Family {n % families + 1}") for n in range(jobs)]
    flow, machines, rates, changeovers = [], [], [], []
    for number in range(1, stages + 1):
        stage = Stage(f"Stage {number}", random.choice(slots), float(random.integers(1, 11)))
        flow.append(stage)
        names = [f"M{number}{letter}" for letter in "ABCD"[: random.integers(2, 5)]]
        machines += [Machine(name, stage.name, None, float(random.integers(51))) for name in names]
        for item in items:
            if number > 1 and random.random() < 0.1:
                continue
            able = [name for name in names if random.random() < 0.75] or names[:1]
            rates += [Rate(item.name, name, float(random.integers(1, 100))) for name in able]
        for before, after in permutations(sorted({item.family for item in items}), 2):
            for name in names:
                minutes, early = float(random.integers(1, 51)), bool(random.random() < 0.5)
                changeovers.append(Changeover(name, before, after, minutes, 0.0, early))
    return Plant(
        settings=Settings(f"Flow shop {jobs}x{stages}"),
        items=tuple(items),
        machines=tuple(machines),
        rates=tuple(rates),
        changeovers=tuple(changeovers),
        stages=tuple(flow),
        jobs=tuple(
            Job(f"Job {n + 1}", item.name, release=float(random.integers(5 * jobs) * (n % 3 == 0)))
            for n, item in enumerate(items)
        ),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--jobs", type=int, default=500)
    parser.add_argument("--stages", type=int, default=10)
    parser.add_argument("--count", type=int, default=1, help="shops to write")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for seed in range(arguments.count):
        path = arguments.folder / f"flow-{arguments.jobs}x{arguments.stages}-{seed}.xlsx"
        write_plant(hybrid_shop(arguments.jobs, arguments.stages, seed), path)
        print(path)


if __name__ == "__main__":
    main()
