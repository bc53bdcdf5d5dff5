"""What a kind of question must provide. The runner, storage and the window need nothing else.

Each kind's folder has the same files for the same jobs:

    problem      the plant as arrays
    plan         an answer, in names and numbers
    evaluate     the one judge, which returns what `evaluation` declares
    methods      the ways to solve it, and what each refuses
    edits        the planner's changes
    carry_over   a plan, after the data has changed
    records      to and from JSON
    report       figures and tables
    chart        the Gantt chart
    kind         all of these as one `Kind`
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from importlib import import_module
from typing import Any, Generic, TypeVar

from solver.channel import Worker
from solver.chart import Chart
from solver.messages import InputError, Message
from solver.plant import Plant
from solver.report import Figure, Table
from solver.result import Evaluation, Options

P = TypeVar("P")
E = TypeVar("E", bound=Evaluation[Any])

KIND_NAMES = ("lots", "flow", "pull")


class Kind(ABC, Generic[P, E]):
    """Each kind's `kind.py` holds one instance, `KIND`, and imports neither numba nor mip."""

    name: str
    question: Message
    methods: Mapping[str, Message]  # "auto" first, each with a line that describes it.
    # A frozen dataclass whose fields are scalars, or tuples of flat frozen dataclasses.
    # Storage derives its tables from those fields.
    plan_type: type[P]
    slow_evaluation = False  # True: the window evaluates off its own thread.

    @abstractmethod
    def evaluate(self, plant: Plant, plan: P) -> E:
        """The one judge. Any plan is accepted; what is wrong with it becomes a finding."""

    @abstractmethod
    def workers(self, plant: Plant, options: Options, start: P | None) -> list[Worker]:
        """One function for each process. Raises InputError if the method cannot take the plant."""

    @abstractmethod
    def to_json(self, plant: Plant, evaluation: E, /) -> dict[str, Any]:
        """This kind's keys of the JSON result."""

    @abstractmethod
    def from_json(self, plant: Plant, data: Mapping[str, Any]) -> P:
        """The plan in a JSON result. Raises InputError if it is malformed."""

    @abstractmethod
    def carry_over(self, plant: Plant, plan: P) -> tuple[P, list[Message]]:
        """What of a plan still applies to changed data, and a line for each part that does not."""

    @abstractmethod
    def figures(self, plant: Plant, evaluation: E, /) -> list[Figure]:
        """Key figures, the objective first."""

    @abstractmethod
    def tables(self, plant: Plant, evaluation: E, /) -> list[Table]:
        """Run sheets and the other tables to export, apart from the summary and the problems."""

    @abstractmethod
    def chart(self, plant: Plant, evaluation: E, /) -> Chart:
        """The Gantt chart."""

    @abstractmethod
    def differences(self, before: P, after: P, plants: tuple[Plant, Plant] | None = None) -> Table:
        """The entries that differ between two plans. `plants`, one for each, date their times."""


def kind_named(name: str) -> Kind[Any, Any]:
    if name not in KIND_NAMES:
        raise InputError(Message("There is no kind '{kind}'. Use lots, flow or pull.", kind=name))
    return import_module(f"solver.{name}.kind").KIND


def kind_of(plan: object) -> Kind[Any, Any]:
    for kind in map(kind_named, KIND_NAMES):
        if isinstance(plan, kind.plan_type):
            return kind
    raise TypeError(f"Expected a plan, not {type(plan).__name__}.")


def kinds_asked(plant: Plant) -> list[str]:
    asks = (bool(plant.periods), bool(plant.jobs), bool(plant.pull))
    return [name for name, asked in zip(KIND_NAMES, asks, strict=True) if asked]


def choose_kind(plant: Plant, name: str | None = None) -> Kind[Any, Any]:
    """The named kind, or the first that the plant asks."""
    asked = kinds_asked(plant)
    if not asked:
        raise InputError(Message("There is nothing to plan. Fill in Demand, Jobs or Pull."))
    kind = kind_named(name or asked[0])
    if kind.name not in asked:
        sheet = {"lots": "Demand", "flow": "Jobs", "pull": "Pull"}[kind.name]
        raise InputError(
            Message("Planning {kind} needs rows in the {sheet} sheet.", kind=kind.name, sheet=sheet)
        )
    return kind
