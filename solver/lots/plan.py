"""A lot plan: names and quantities only, so it outlives changes to the plant's data."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Lot:
    machine: str
    period: str
    item: str
    quantity: float
    pinned: bool = False  # The optimiser keeps its machine, period, quantity and order among pins.


@dataclass(frozen=True, slots=True)
class TestLoad:
    __test__ = False  # Not a pytest class.

    item: str
    period: str
    quantity: float
    pinned: bool = False  # Set by the planner; other loads follow the lots.


@dataclass(frozen=True, slots=True)
class Purchase:
    item: str
    quantity: float


@dataclass(frozen=True, slots=True)
class LotPlan:
    lots: tuple[Lot, ...] = ()  # Those of one machine and period are in running order.
    tests: tuple[TestLoad, ...] = ()  # No entry: nothing is tested.
    bought: tuple[Purchase, ...] = ()
    frozen_through: str | None = None  # The optimiser changes nothing up to and in this period.
