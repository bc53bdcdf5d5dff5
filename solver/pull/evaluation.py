"""What the evaluator says of a pull policy."""

from dataclasses import dataclass

from solver.pull.plan import PullPlan
from solver.result import Evaluation


@dataclass(frozen=True, slots=True)
class Service:
    """One item in the long run. Levels are shares of its orders; the fill rate is of its units."""

    level: float
    low: float  # The ends of a 95% confidence interval for `level`.
    high: float
    fill_rate: float
    needed_point: int  # The lowest reorder point whose whole interval reaches the target.


@dataclass(frozen=True, kw_only=True, eq=False)
class PullEvaluation(Evaluation[PullPlan]):
    service: dict[str, Service]  # Lacks the items that could not be simulated.
    # Shares of the machine's time.
    running: float = 0.0
    setup: float = 0.0
    load: float = 0.0  # The pitches that make a lot, whether or not it fills them.

    @property
    def idle(self) -> float:
        """Idle pitches, and the unfilled ends of the others."""
        return max(0.0, 1 - self.running - self.setup)
