"""What goes into a solve, and what comes out of an evaluation or a solve, for every kind."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

from solver.messages import Finding, Message
from solver.plant import Plant

P = TypeVar("P")

# The solvers' own numerical tolerance: a gap below it is no gap.
PROOF_TOLERANCE = 1e-6


@dataclass(frozen=True, kw_only=True)
class Options:
    kind: str | None = None  # None: the first question that the plant asks.
    method: str = "auto"
    time_limit: float = 60.0
    seed: int = 0
    threads: int = field(default_factory=lambda: min(os.cpu_count() or 1, 8))
    backend: str = "highs"  # or "cbc"
    repair: bool = False  # Mend the starting plan with few changes, rather than improve it.
    micro_periods: int | None = None  # For each machine and period, in the papers' models.
    fix_by: str = "period"  # or "machine-period": the steps of relax-and-fix.
    model_file: Path | None = None  # Save a paper's model here, as .lp or .mps.


@dataclass(frozen=True, kw_only=True, eq=False)
class Evaluation(Generic[P]):
    """A plan, judged. Each kind adds its timeline and stocks. It must pickle cheaply."""

    plan: P
    objective: float
    findings: tuple[Finding, ...] = ()
    units_short: float = 0.0

    @property
    def broken_rules(self) -> int:
        return sum(finding.severity == "broken" for finding in self.findings)

    @property
    def status(self) -> str:
        if self.broken_rules:
            return "invalid"
        return "short" if any(f.severity == "short" for f in self.findings) else "feasible"

    @property
    def valid(self) -> bool:
        return self.status == "feasible"

    def rank(self, penalty: float = 0.0) -> tuple[int, float, float]:
        """Lower is better: broken rules, then shortage, then the objective."""
        return self.broken_rules, round(self.units_short, 3), self.objective + penalty


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """An evaluation, and what a solve proved about it."""

    kind: str
    plant: Plant
    evaluation: Evaluation[Any]
    bound: float | None = None  # No valid plan that holds the pins has a lower objective.
    least_short: float = 0.0  # No plan that holds the pins is fewer units short.
    notes: tuple[Finding, ...] = ()  # From the solve: a pin that cannot hold, a lost process.
    seconds: float = 0.0
    first_plan_seconds: float | None = None  # Until the first valid plan.

    @property
    def plan(self) -> Any:
        return self.evaluation.plan

    @property
    def objective(self) -> float:
        return self.evaluation.objective

    @property
    def gap(self) -> float | None:
        """(objective − bound) ÷ objective, for a valid plan with a proven bound."""
        if self.bound is None or not self.evaluation.valid:
            return None
        excess = self.objective - self.bound
        return 0.0 if excess <= PROOF_TOLERANCE else excess / max(abs(self.objective), excess)

    @property
    def status(self) -> str:
        proven = self.gap is not None and self.gap <= PROOF_TOLERANCE
        return "optimal" if proven else self.evaluation.status

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.evaluation.findings + self._shortage_proof() + self.notes

    def _shortage_proof(self) -> tuple[Finding, ...]:
        short = self.evaluation.units_short
        if self.evaluation.status != "short" or short <= 0:
            return ()
        if self.least_short >= short * (1 - 1e-4):
            message = Message("The shortage is proven: no plan is fewer units short.")
        elif self.least_short > 0:
            message = Message(
                "Every plan is at least {units} units short. The rest may be avoidable.",
                units=self.least_short,
            )
        else:
            message = Message("The shortage may be avoidable. Optimising may remove it.")
        return (Finding(message, "warning"),)


@dataclass(frozen=True, kw_only=True, eq=False)
class Progress:
    phase: Message
    seconds: float
    seconds_left: float
    best: Result | None  # Its `evaluation` is a new object only when the plan has improved.
    bound: float | None


class NoPlanError(Exception):
    """A solve ended without any plan: it was stopped early, or a paper's model found none."""

    def __init__(self, message: Message, bound: float | None = None) -> None:
        super().__init__(message, bound)
        self.message = message
        self.bound = bound

    def __str__(self) -> str:
        return str(self.message)
