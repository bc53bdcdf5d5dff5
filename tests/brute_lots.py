"""The exact optimum of a tiny lots plant, by enumeration. The evaluator prices every part.

Quantities are whole, so the result is exact for a plant with Whole units, and otherwise no better
than the optimum. Keep to 2 periods and 3 units of demand, with 2 items or with 1 machine and 3.
"""

import math
from functools import cache
from itertools import product
from operator import add

from solver.lots.evaluate import evaluate
from solver.lots.plan import Lot, LotPlan, Purchase, TestLoad
from solver.lots.problem import lots_problem


def brute_force(plant, most_lots=4):
    """The evaluation of the best plan with at most `most_lots` lots on a machine in a period.

    Best is by `Evaluation.rank`, so a plant that cannot meet its demand gets its `short` plan.
    """
    return _Enumeration(plant, most_lots).best()


class _Enumeration:
    """An output is the units made of each item in each period, flattened item by item."""

    def __init__(self, plant, most_lots):
        self.plant = plant
        self.problem = lots_problem(plant)
        self.most_lots = int(min(most_lots, self.problem.max_lots))
        self.periods = len(plant.periods)
        self.nothing = (0,) * (len(plant.items) * self.periods)
        self.idle = evaluate(plant, LotPlan())
        self.lot_choices = cache(self._lot_choices)
        self.stock_choices = cache(self._stock_choices)

    def best(self):
        ways = {self.nothing: (0.0, ())}
        for machine in range(len(self.plant.machines)):
            own, before, ways = self._machine_ways(machine), ways, {}
            for (made, (cost, lots)), (more, (extra, others)) in product(
                before.items(), own.items()
            ):
                _keep_cheaper(ways, tuple(map(add, made, more)), cost + extra, lots + others)
        candidates = []
        for made, (cost, lots) in ways.items():
            by_item = [
                self.stock_choices(i, made[i * self.periods : (i + 1) * self.periods])
                for i in range(len(self.plant.items))
            ]
            candidates.append((self._rank(cost, [own[0] for own in by_item]), cost, lots, by_item))
        # Only the stores tie the items together, and they can only rule a choice out.
        best = self.idle
        for at_best, cost, lots, by_item in sorted(candidates, key=lambda c: c[0]):
            if at_best >= best.rank():
                break
            for choices in product(*by_item):
                if self._rank(cost, choices) < best.rank():
                    tests, bought = (sum((c[part] for c in choices), ()) for part in (2, 3))
                    evaluation = evaluate(self.plant, LotPlan(lots, tests, bought))
                    best = min(best, evaluation, key=lambda e: e.rank())
        return best

    def _rank(self, cost, choices):
        short = self.idle.units_short + sum(choice[0] for choice in choices)
        return 0, round(short, 3), self.idle.objective + cost + sum(c[1] for c in choices)

    def _machine_ways(self, machine):
        """The cheapest (cost, lots) of one machine for each output."""
        ways = {(self.nothing, None): (0.0, ())}
        for t in range(self.periods):
            # What has gone before matters only by the last lot's item, and its being in `t` or not.
            frontier = {(made, last, False, 0.0): way for (made, last), way in ways.items()}
            for _ in range(self.most_lots):
                frontier = self._one_more_lot(machine, t, frontier)
                for (made, last, *_), way in frontier.items():
                    _keep_cheaper(ways, (made, last), *way)
        cheapest = {}
        for (made, _), way in ways.items():
            _keep_cheaper(cheapest, made, *way)
        return cheapest

    def _one_more_lot(self, machine, t, frontier):
        longer, capacity = {}, self.problem.capacity[machine, t] + 1e-9
        for (made, last, started, used), (cost, lots) in frontier.items():
            for lot, output, minutes, price in self.lot_choices(machine, t, last, started):
                if used + minutes <= capacity:
                    key = tuple(map(add, made, output)), lot.item, True, used + minutes
                    _keep_cheaper(longer, key, cost + price, (*lots, lot))
        # Of two ways to the same output and last item, drop one that is both slower and dearer.
        kept, cheapest = {}, {}
        for key, way in sorted(longer.items(), key=lambda entry: entry[0][3]):
            if way[0] < cheapest.get(key[:2], math.inf):
                kept[key], cheapest[key[:2]] = way, way[0]
        return kept

    def _lot_choices(self, machine, t, last, started):
        """(lot, output, minutes, cost) of each lot that may follow one of the item `last`."""
        name, periods = self.problem.machines[machine], self.problem.periods
        past = () if last is None else (Lot(name, periods[t if started else t - 1], last, 0.0),)
        choices = []
        for i in self.problem.making.eligible[machine].nonzero()[0]:
            limits = self.problem.making.min_lot[machine, i], self.problem.making.least[machine, i]
            at = i * self.periods + t
            for units in range(math.ceil(max(self._need(i), *limits)) + 1):
                lot = Lot(name, periods[t], self.problem.items[i], float(units))
                judged = evaluate(self.plant, LotPlan((*past, lot)))
                if not any(
                    f.severity == "broken" and f.entry == len(past) for f in judged.findings
                ):
                    runs = judged.runs
                    minutes = runs.changeover_minutes[-1] + runs.run_minutes[-1]
                    cost = runs.changeover_cost[-1] + runs.production_cost[-1]
                    output = (*self.nothing[:at], units, *self.nothing[at + 1 :])
                    choices.append((lot, output, float(minutes), float(cost)))
        return choices

    def _stock_choices(self, i, made):
        """(units short, cost, test loads, purchases) of an item, less idling's; best first."""
        problem, item = self.problem, self.problem.items[i]
        lots = tuple(
            Lot(problem.machines[0], period, item, float(units))
            for period, units in zip(problem.periods, made, strict=True)
        )
        most_tested = min(problem.cells.slots[i], problem.cells.untested[i] + sum(made))
        loads = product(range(int(most_tested) + 1), repeat=self.periods)
        purchases = range(self._need(i) + 1 if problem.stocking.may_buy[i] else 1)
        choices = []
        for tested, units in product(loads, purchases):
            if sum(tested) > min(problem.cells.untested[i] + sum(made), self._need(i)):
                continue
            tests = tuple(
                TestLoad(item, period, float(load))
                for period, load in zip(problem.periods, tested, strict=True)
                if load
            )
            bought = (Purchase(item, float(units)),) if units else ()
            judged = evaluate(self.plant, LotPlan(lots, tests, bought))
            if not any(
                f.severity == "broken" and f.item and not f.machine for f in judged.findings
            ):
                cost = judged.objective - judged.costs.setup - judged.costs.production
                short = judged.units_short - self.idle.units_short
                choices.append((short, cost - self.idle.objective, tests, bought))
        return sorted(choices, key=lambda choice: choice[:2])

    def _need(self, i):
        stocking = self.problem.stocking
        return max(
            0, math.ceil(stocking.demand[i].sum() + stocking.safety[i] - stocking.initial[i])
        )


def _keep_cheaper(ways, key, cost, lots):
    if key not in ways or cost < ways[key][0]:
        ways[key] = cost, lots
