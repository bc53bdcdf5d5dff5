"""A plant as its workbook states it: immutable rows, one type for each sheet.

Times are minutes. `None` is a blank cell where blank means something other than 0.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from datetime import datetime, time
from functools import wraps
from typing import Any, TypeVar

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Settings:
    plant_name: str = ""
    start: datetime | None = None
    whole_units: bool = False
    setup_carry_over: bool = True
    max_lots_per_period: int | None = None
    warehouse: float | None = None
    untested_store: float | None = None
    tested_store: float | None = None
    tank_and_line_cost: str = "sum"  # or "larger"
    service_level: float | None = None
    minutes_per_day: float = 480.0


@dataclass(frozen=True, slots=True)
class Item:
    name: str
    family: str | None = None
    initial_stock: float = 0.0
    holding_cost: float | None = None  # Blank is 0 for lots and 1 for pull.
    backlog_cost: float | None = None  # Blank: demand must be met on time.
    safety_stock: float = 0.0
    safety_stock_cost: float = 0.0
    buy_in_cost: float | None = None  # Blank: cannot be bought.
    syrup: str | None = None
    syrup_per_unit: float | None = None


@dataclass(frozen=True, slots=True)
class Machine:
    name: str
    stage: str | None = None
    initial_item: str | None = None
    available_from: float = 0.0


@dataclass(frozen=True, slots=True)
class Rate:
    item: str
    machine: str
    time_per_unit: float
    unit_cost: float = 0.0
    setup_time: float = 0.0
    setup_cost: float = 0.0
    min_lot: float = 0.0
    max_lot: float | None = None


@dataclass(frozen=True, slots=True)
class Changeover:
    machine: str | None  # Blank: every machine.
    before: str  # An item or a family, as is `after`.
    after: str
    time: float = 0.0
    cost: float = 0.0
    anticipatory: bool = True


@dataclass(frozen=True, slots=True)
class Period:
    """Either every period of a plant has dates or none has. `end` is exclusive."""

    name: str
    start: datetime | None = None
    end: datetime | None = None


@dataclass(frozen=True, slots=True)
class Demand:
    item: str
    period: str
    quantity: float


@dataclass(frozen=True, slots=True)
class Capacity:
    """Without a row, a machine has its calendar's minutes, or no limit if there are no dates."""

    machine: str
    period: str
    minutes: float


@dataclass(frozen=True, slots=True)
class Shift:
    machine: str | None
    days: tuple[int, ...]  # The days it starts on; Monday is 0.
    start: time
    end: time  # At or before `start`: on the next day.


@dataclass(frozen=True, slots=True)
class Downtime:
    machine: str | None
    start: datetime
    end: datetime
    reason: str = ""


@dataclass(frozen=True, slots=True)
class PeriodCost:
    period: str
    item: str
    machine: str | None = None
    unit_cost: float | None = None
    setup_cost: float | None = None
    holding_cost: float | None = None


@dataclass(frozen=True, slots=True)
class Tank:
    machine: str
    syrup: str
    min_batch: float
    max_batch: float


@dataclass(frozen=True, slots=True)
class TankChangeover:
    before: str
    after: str
    time: float = 0.0
    cost: float = 0.0


@dataclass(frozen=True, slots=True)
class TestCell:
    __test__ = False  # Not a pytest class.

    item: str
    slots: float
    empty_slot_cost: float = 0.0
    untested_stock: float = 0.0
    untested_holding_cost: float = 0.0


@dataclass(frozen=True, slots=True)
class Stage:
    name: str
    buffer_slots: int | None = None
    transport_time: float = 0.0


@dataclass(frozen=True, slots=True)
class Job:
    name: str
    item: str
    quantity: float = 1.0
    release: float = 0.0  # Working minutes from Start, as is `due`.
    due: float | None = None


@dataclass(frozen=True, slots=True)
class PullItem:
    item: str
    demand_per_day: float
    service_level: float | None = None


@dataclass(frozen=True)
class Plant:
    """Every name that a row refers to exists; `storage` checks that before it builds one."""

    settings: Settings = field(default_factory=Settings)
    items: tuple[Item, ...] = ()
    machines: tuple[Machine, ...] = ()
    rates: tuple[Rate, ...] = ()
    changeovers: tuple[Changeover, ...] = ()
    periods: tuple[Period, ...] = ()
    demand: tuple[Demand, ...] = ()
    capacity: tuple[Capacity, ...] = ()
    shifts: tuple[Shift, ...] = ()
    downtime: tuple[Downtime, ...] = ()
    period_costs: tuple[PeriodCost, ...] = ()
    tanks: tuple[Tank, ...] = ()
    tank_changeovers: tuple[TankChangeover, ...] = ()
    test_cells: tuple[TestCell, ...] = ()
    stages: tuple[Stage, ...] = ()
    jobs: tuple[Job, ...] = ()
    pull: tuple[PullItem, ...] = ()

    def __getstate__(self) -> dict[str, Any]:
        # What `per_plant` remembers is cheaper to rebuild than to send to another process.
        return {column.name: getattr(self, column.name) for column in fields(self)}


def per_plant(build: Callable[[Plant], T]) -> Callable[[Plant], T]:
    """Remember `build(plant)` on the plant itself, which is too large to hash on every call."""
    key = f"{build.__module__}.{build.__qualname__}"

    @wraps(build)
    def remembered(plant: Plant) -> T:
        if key not in plant.__dict__:
            plant.__dict__[key] = build(plant)
        return plant.__dict__[key]

    return remembered
