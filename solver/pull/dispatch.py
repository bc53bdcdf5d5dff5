"""The policy on the floor: what to make next, and the cards that call for it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solver.plant import Plant
from solver.pull.evaluate import policies, produced
from solver.pull.plan import PRIORITY, ItemPolicy, PullPlan
from solver.pull.problem import TOLERANCE, PullProblem, pull_problem

LONGEST_LIST = 200
MOST_CARDS = 50  # For one item.


@dataclass(frozen=True, slots=True)
class NextLot:
    item: str
    quantity: float
    stock: float  # Before this lot, with the earlier ones in the list counted.
    reorder_point: int
    days_left: float


@dataclass(frozen=True, slots=True)
class Card:
    policy: ItemPolicy
    priority: int
    number: int
    count: int
    mark: float  # The stock at which it is sent to the machine.


def choose(
    problem: PullProblem, rule: str, rows: Sequence[ItemPolicy], stock: Mapping[str, float]
) -> ItemPolicy | None:
    """The item for the coming pitch, or None if none has fallen to its reorder point."""
    waiting = [row for row in rows if stock[row.item] <= row.reorder_point + TOLERANCE]
    if not waiting or rule == PRIORITY:
        return waiting[0] if waiting else None
    return min(
        waiting, key=lambda row: stock[row.item] / problem.demand[problem.position[row.item]]
    )


def todays_stock(plant: Plant) -> dict[str, float]:
    pulled = {row.item for row in plant.pull}
    return {item.name: item.initial_stock for item in plant.items if item.name in pulled}


def make_next(plant: Plant, plan: PullPlan) -> list[NextLot]:
    """The orders that today's stock has released, in the order that the rule would take them."""
    problem, stock = pull_problem(plant), todays_stock(plant)
    rows = produced(problem, plan)
    lots: list[NextLot] = []
    while len(lots) < LONGEST_LIST and (row := choose(problem, plan.rule, rows, stock)):
        days = max(0.0, stock[row.item]) / problem.demand[problem.position[row.item]]
        lots.append(
            NextLot(row.item, row.lot_size, stock[row.item], row.reorder_point, float(days))
        )
        stock[row.item] += row.lot_size
    return lots


def kanban_cards(plant: Plant, plan: PullPlan) -> list[Card]:
    """A card at the reorder point, and one for each further lot below it that is on the shelf."""
    problem, cards = pull_problem(plant), []
    rank = {row.item: number for number, row in enumerate(policies(problem, plan), 1)}
    for row in produced(problem, plan):
        below = math.floor(max(0, row.reorder_point) / row.lot_size + TOLERANCE)
        count = min(1 + below, MOST_CARDS)
        cards += [
            Card(row, rank[row.item], number + 1, count, row.reorder_point - number * row.lot_size)
            for number in range(count)
        ]
    return cards
