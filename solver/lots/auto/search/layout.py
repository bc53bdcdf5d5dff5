"""The records that the kernels work on.

A slot is one machine in one period. A run is a stretch of one item in a slot: as many lots as
Max lot or the tank require, so the search never has to find the batches itself.
"""

from typing import Any, NamedTuple

import numpy as np

NONE = -1  # No slot, no item, or an unprepared machine.
STALE = -2  # A run whose changeover has to be looked up again.
BOUGHT = -3  # In place of a slot: bought-in opening stock.
EPSILON = 1e-6
LONGEST_MOVE = 4  # Changes.
GRADES = 7  # Of a rise in cost or penalty.


def _record(whole: str, real: str) -> np.dtype[Any]:
    fields = [(name, "f8") for name in real.split()] + [(name, "i4") for name in whole.split()]
    return np.dtype(fields, align=True)


RUN = _record("item before pinned", "quantity changeover_minutes changeover_cost")
SLOT = _record(
    "machine period layer count original_count entering saved dirty",
    "capacity used cost over faults weight",
)
PAIR = _record("has_tank", "rate setup_minutes smallest least most repeat_minutes repeat_cost")
PRICE = _record("", "unit setup")
CHANGE = _record("", "minutes cost")  # Negative minutes: no row.
ITEM = _record(
    "group syrup machine_count may_owe may_buy has_cell saved dirty",
    "initial bought buy_cost backlog_cost safety safety_cost slots empty_cost untested "
    "untested_cost cost short faults tested weight",
)
# `test_goal` is how much should have been tested by then; `held_test` is negative unless pinned.
LEVEL = _record("", "demand holding_cost reserve test_goal held_test made stock untested tested")
STORE = _record("", "finished untested")
RULES = _record(
    "periods first_free carry_over whole_units larger_cost has_stores prices_vary",
    "max_lots warehouse untested_store tested_store change_penalty fault_weight most_weight "
    "step_minutes step_units least_minute_weight least_unit_weight",
)
# `energy` is the cost plus the weighted violations; `broken` sums the unweighted ones.
TOTALS = _record("", "cost energy broken short tested store_over store_weight")
JOURNAL = _record("slots items", "")
OUTLOOK = _record("", "tries worth")

NOW, SAVED, BEST = 0, 1, 2  # Along the first axis of what a move changes.


class Search(NamedTuple):
    rules: Any
    pairs: Any  # Machine by item.
    prices: Any  # Machine by item by period, or by 1 when they do not vary.
    line_changes: Any  # Layer by group by group.
    tank_changes: Any  # Syrup by syrup.
    machines_of: Any  # For each item, the machines that can make it.
    originals: Any  # The runs that a repair started from.
    runs: Any  # Version by slot by position.
    slots: Any  # Version by slot.
    items: Any  # Version by item.
    levels: Any  # Version by item by period.
    stores: Any  # Version by period.
    totals: Any  # By version.
    journal: Any  # How many slots and items the current move has touched,
    touched: Any  # and which: slots in row 0, items in row 1.
    outlook: Any  # By situation.
    random: Any
