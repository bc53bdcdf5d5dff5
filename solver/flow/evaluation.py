"""What the evaluator says of a flow schedule."""

from dataclasses import dataclass
from typing import NamedTuple

from solver.flow.plan import FlowPlan
from solver.result import Evaluation


class Visit(NamedTuple):
    """An operation in its context. Names are positions in the plant; links are plan entries."""

    job: int
    machine: int
    stage: int
    setup: float  # Shown straight before the processing.
    arrives: float
    sets_off: float  # For its next machine. It waits in the buffer from leaving until then.
    ahead: int | None  # The operation before it on its machine.
    came_from: int | None  # The job's operation before it.
    goes_to: int | None


@dataclass(frozen=True, kw_only=True, eq=False)
class FlowEvaluation(Evaluation[FlowPlan]):
    """The objective is the makespan."""

    visits: dict[int, Visit]  # By plan entry. An operation that the shop cannot do has none.
    finish: dict[int, float]  # By job, for those that are scheduled.
    late: dict[int, float]  # By job, for those that miss their due time.
    occupancy: tuple[list[tuple[float, int]], ...]  # By stage: from when, how many are waiting.
    setup_minutes: float
    blocked_minutes: float
    buffer_minutes: float
