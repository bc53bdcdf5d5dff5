"""Cost lot plans again, with every machine running a minimum lot in the first period.

The published personal-care model demands that and Lotwright does not, so only costs that have
been through here can be compared with the published ones.
"""

import argparse
import statistics
from dataclasses import replace
from pathlib import Path

from solver.lots.evaluate import evaluate
from solver.lots.plan import Lot
from storage import read_plan, read_plant


def started_everywhere(plant, plan):
    """The judged plan, with each idle machine started in the cheapest valid way."""
    first = plant.periods[0].name
    for machine in plant.machines:
        if not any((lot.machine, lot.period) == (machine.name, first) for lot in plan.lots):
            ways = (evaluate(plant, way) for way in _ways_to_start(plant, plan, machine.name))
            plan = min(ways, key=lambda judged: judged.rank()).plan
    return evaluate(plant, plan)


def _ways_to_start(plant, plan, machine):
    """Make a minimum lot of any item, on top of the plan or out of the machine's next lot."""
    order = {period.name: number for number, period in enumerate(plant.periods)}
    own = [n for n, lot in enumerate(plan.lots) if lot.machine == machine]
    following = min(own, key=lambda n: order[plan.lots[n].period], default=None)
    for rate in (rate for rate in plant.rates if rate.machine == machine):
        lots = list(plan.lots)
        start = Lot(machine, plant.periods[0].name, rate.item, rate.min_lot)
        yield replace(plan, lots=(start, *lots))
        if following is not None and lots[following].item == rate.item:
            rest = max(0.0, lots[following].quantity - rate.min_lot)
            lots[following] = replace(lots[following], quantity=rest)
            yield replace(plan, lots=(start, *lots))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workbook", type=Path)
    parser.add_argument("results", nargs="+", type=Path, help="JSON results for that workbook")
    arguments = parser.parse_args()
    plant = read_plant(arguments.workbook)
    costs = []
    for path in arguments.results:
        judged = started_everywhere(plant, read_plan(plant, path))
        costs.append(judged.objective if judged.valid else float("inf"))
        print(f"{path.name}: {judged.status} {judged.objective:,.2f}")
    print(f"Median: {statistics.median(costs):,.2f}")


if __name__ == "__main__":
    main()
