"""What each paper's model cannot express. A method refuses these, and never ignores them."""

from collections.abc import Callable
from typing import NamedTuple

from solver.lots.problem import lots_problem
from solver.messages import Message
from solver.plant import Plant


class Feature(NamedTuple):
    name: Message
    used_by: Callable[[Plant], bool]


def _carries_setups_over(plant: Plant) -> bool:
    setups_matter = any(r.setup_time or r.setup_cost or r.min_lot for r in plant.rates) or any(
        row.setup_cost for row in plant.period_costs
    )
    return plant.settings.setup_carry_over and len(plant.periods) > 1 and setups_matter


def _changes_over_between_equal_items(plant: Plant) -> bool:
    problem = lots_problem(plant)
    machine, item = problem.making.eligible.nonzero()
    rows = problem.changeovers.row_between(machine, item, item)
    return bool(problem.changeovers.minutes[rows].any() or problem.changeovers.cost[rows].any())


def _rounds_demand_up(plant: Plant) -> bool:
    amounts = [row.quantity for row in plant.demand] + [i.initial_stock for i in plant.items]
    return plant.settings.whole_units and any(amount % 1 for amount in amounts)


BACKLOG = Feature(
    Message("backlog (Items, Backlog cost)"),
    lambda plant: any(item.backlog_cost is not None for item in plant.items),
)
CARRY_OVER = Feature(
    Message("setups that carry over between periods (Settings, Setup carry-over)"),
    _carries_setups_over,
)
CHANGEOVERS = Feature(
    Message("changeovers that depend on the sequence (Changeovers)"),
    lambda plant: bool(plant.changeovers),
)
MAX_LOT = Feature(
    Message("a maximum lot (Rates, Max lot)"),
    lambda plant: any(rate.max_lot is not None for rate in plant.rates),
)
MIN_LOT = Feature(
    Message("a minimum lot (Rates, Min lot)"),
    lambda plant: any(rate.min_lot for rate in plant.rates),
)
ROUNDING_UP = Feature(
    Message("whole units with fractional demand or stock (Settings, Whole units)"),
    _rounds_demand_up,
)
SAFETY_STOCK = Feature(
    Message("safety stock (Items, Safety stock)"),
    lambda plant: any(item.safety_stock and item.safety_stock_cost for item in plant.items),
)
SAME_ITEM_CHANGEOVER = Feature(
    Message("a changeover between two lots of one item (Changeovers)"),
    _changes_over_between_equal_items,
)
TANKS = Feature(Message("tanks (Tanks)"), lambda plant: bool(plant.tanks))
TEST_CELLS = Feature(Message("test cells (Test cells)"), lambda plant: bool(plant.test_cells))
WAREHOUSE = Feature(
    Message("a limit on stock (Settings, Warehouse)"),
    lambda plant: plant.settings.warehouse is not None,
)

_SEQUENCING = (CHANGEOVERS, CARRY_OVER, TANKS, MAX_LOT)
_BEYOND = {
    "classic": _SEQUENCING,
    "shortest-path": (
        *_SEQUENCING,
        *(TEST_CELLS, BACKLOG, SAFETY_STOCK, WAREHOUSE, MIN_LOT, ROUNDING_UP),
    ),
    "glsp": (TANKS, SAME_ITEM_CHANGEOVER),
    "p2smm": (SAME_ITEM_CHANGEOVER,),
    "relaxation": (SAME_ITEM_CHANGEOVER,),
}


def beyond(method: str, plant: Plant) -> list[Message]:
    """The name of each thing in the plant that the method cannot express."""
    return [feature.name for feature in _BEYOND.get(method, ()) if feature.used_by(plant)]


def simplest_model(plant: Plant) -> str:
    """The smallest of the papers' models that expresses all of the plant."""
    return next(method for method in ("classic", "glsp", "r2") if not beyond(method, plant))
