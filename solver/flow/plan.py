"""A flow schedule: names and times only, so it outlives changes to the plant's data."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Operation:
    """One job on one machine. Times are working minutes from Start."""

    job: str
    machine: str
    start: float  # Of the processing, without its setup, as is `end`.
    end: float
    leave: float  # Until then the job blocks its machine.
    pinned: bool = False  # The optimiser keeps its machine and start.


@dataclass(frozen=True, slots=True)
class FlowPlan:
    operations: tuple[Operation, ...] = ()
