"""New data for a scenario: what changed, and what of its plans still applies."""

from dataclasses import dataclass, replace

from solver.kind import kind_named, kinds_asked
from solver.messages import Message
from solver.plant import Plant
from solver.report import Table
from storage.editing.plant_changes import change_summary, plant_changes
from storage.scenarios import Answer, Scenario


@dataclass(frozen=True, eq=False)
class Update:
    scenario: Scenario
    summary: list[Message]
    changes: Table
    lost: list[Message]  # The parts of the plans that no longer apply.


def update_scenario(scenario: Scenario, plant: Plant) -> Update:
    summary, changes = change_summary(scenario.plant, plant), plant_changes(scenario.plant, plant)
    if plant == scenario.plant:
        return Update(scenario, summary, changes, [])  # What was proven still holds.
    answers, lost = {}, []
    for name, answer in scenario.answers.items():
        kind = kind_named(name)
        if name in kinds_asked(plant):
            plan, dropped = kind.carry_over(plant, answer.plan)
            answers[name] = Answer(plan)
            lost += dropped
        else:
            template = "The whole plan goes, as the new data does not ask: {question}"
            lost.append(Message(template, question=kind.question))
    return Update(replace(scenario.with_plant(plant), answers=answers), summary, changes, lost)
