"""A pull policy: names and quantities only, so it outlives changes to the plant's data."""

from dataclasses import dataclass

PRIORITY = "priority"
FIRST_STOCKOUT = "first-stockout"
RULES = (PRIORITY, FIRST_STOCKOUT)


@dataclass(frozen=True, slots=True)
class ItemPolicy:
    item: str
    lot_size: float  # 0 for an item with no demand.
    reorder_point: int
    lot_pinned: bool = False  # The optimiser keeps what is pinned.
    point_pinned: bool = False

    @property
    def maximum_stock(self) -> float:
        return self.lot_size + self.reorder_point


@dataclass(frozen=True, slots=True)
class PullPlan:
    pitch: float  # Minutes.
    rule: str = PRIORITY
    items: tuple[ItemPolicy, ...] = ()  # The highest priority first.
    pitch_pinned: bool = False
