"""What a project holds. It is immutable, so an undo step or a save only keeps a reference."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from solver.kind import choose_kind, kinds_asked
from solver.messages import Finding
from solver.plant import Plant


@dataclass(frozen=True, eq=False)
class Answer:
    """A plan, and what the solve that made it proved. Any edit makes a new one, with no proof."""

    plan: Any
    bound: float | None = None
    least_short: float = 0.0
    # These two speak of the last solve, and are not saved.
    notes: tuple[Finding, ...] = ()
    changed_from: Any = None


@dataclass(frozen=True, eq=False)
class Scenario:
    id: int
    name: str
    plant: Plant
    kind: str  # The question on show.
    answers: Mapping[str, Answer] = field(default_factory=dict)  # By kind.

    @property
    def answer(self) -> Answer | None:
        return self.answers.get(self.kind) if self.kind in kinds_asked(self.plant) else None

    @property
    def plan(self) -> Any:
        return self.answer.plan if self.answer else None

    def with_answer(self, answer: Answer, kind: str | None = None) -> "Scenario":
        return replace(self, answers={**self.answers, kind or self.kind: answer})

    def with_plant(self, plant: Plant) -> "Scenario":
        """The plans stay, but nothing is proven of them any more."""
        asked = kinds_asked(plant)
        return replace(
            self,
            plant=plant,
            kind=asked[0] if asked and self.kind not in asked else self.kind,
            answers={kind: Answer(answer.plan) for kind, answer in self.answers.items()},
        )


@dataclass(frozen=True, eq=False)
class Contents:
    scenarios: tuple[Scenario, ...]
    current_id: int
    source: str = ""  # The workbook that was imported last.
    import_choices: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(
        cls, plant: Plant, plan: Any = None, kind: str | None = None, name: str = "Base"
    ) -> "Contents":
        kind = choose_kind(plant, kind).name
        answers = {} if plan is None else {kind: Answer(plan)}
        return cls((Scenario(1, name, plant, kind, answers),), 1)

    @property
    def current(self) -> Scenario:
        return next(each for each in self.scenarios if each.id == self.current_id)

    def find(self, scenario_id: int) -> Scenario | None:
        return next((each for each in self.scenarios if each.id == scenario_id), None)

    def with_scenario(self, scenario: Scenario) -> "Contents":
        """In place of the one with the same id."""
        scenarios = (scenario if each.id == scenario.id else each for each in self.scenarios)
        return replace(self, scenarios=tuple(scenarios))

    def with_copy(self, scenario: Scenario, name: str) -> "Contents":
        """The copy becomes the current scenario."""
        copy = replace(scenario, id=max(each.id for each in self.scenarios) + 1, name=name)
        return replace(self, scenarios=(*self.scenarios, copy), current_id=copy.id)

    def without(self, scenario_id: int) -> "Contents":
        left = tuple(each for each in self.scenarios if each.id != scenario_id)
        current_id = left[-1].id if scenario_id == self.current_id else self.current_id
        return replace(self, scenarios=left, current_id=current_id)

    def unused_name(self, wanted: str) -> str:
        taken = {each.name.casefold() for each in self.scenarios}
        names = [wanted] + [f"{wanted} {number}" for number in range(2, len(taken) + 2)]
        return next(name for name in names if name.casefold() not in taken)
