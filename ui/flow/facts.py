"""What the planner is told of an operation and of its job, in tooltips and in the inspector."""

from PySide6.QtCore import QObject

from solver.chart import Bar
from solver.flow.problem import TOLERANCE
from ui.board.facts import Fact, bar_tooltip
from ui.flow.view import FlowView
from ui.text import number, say, show


class FlowFacts(QObject):
    def __init__(self, view: FlowView) -> None:
        super().__init__()
        self.view = view

    def of_operation(self, entry: int) -> list[Fact]:
        view, operation, visit = self.view, self.view.operations[entry], self.view.visits[entry]
        facts = [
            (self.tr("Start"), view.when(operation.start)),
            (self.tr("End"), view.when(operation.end, ending=True)),
        ]
        spells = (
            (self.tr("Setup"), visit.setup),
            (self.tr("Processing"), operation.end - operation.start),
            (self.tr("Blocks the machine"), operation.leave - operation.end),
            (self.tr("Waits in the buffer"), visit.sets_off - operation.leave),
        )
        return facts + [(name, show(time, "minutes")) for name, time in spells if time > TOLERANCE]

    def of_job(self, entry: int) -> list[Fact]:
        view, index = self.view, self.view.visits[entry].job
        job = view.plant.jobs[index]
        facts = [(self.tr("Item"), job.item), (self.tr("Quantity"), number(job.quantity))]
        if job.release > 0:
            facts.append((self.tr("Release"), view.when(job.release)))
        facts.append((self.tr("Finish"), view.when(view.judged.finish[index], ending=True)))
        if job.due is not None:
            facts.append((self.tr("Due"), view.when(job.due, ending=True)))
        return facts

    def route(self, entry: int) -> list[Fact]:
        view = self.view
        stops = [(view.visits[stop].stage, view.operations[stop]) for stop in view.route(entry)]
        return [(view.plant.stages[stage].name, operation.machine) for stage, operation in stops]

    def problems(self, entry: int) -> list[str]:
        job = self.view.operations[entry].job
        return [say(finding.message) for finding in self.view.judged.findings if finding.job == job]

    def tooltip(self, bar: Bar) -> str:
        view, operation = self.view, self.view.operations[bar.entry]
        visit = view.visits[bar.entry]
        attended = visit.arrives < operation.start
        title = {
            "setup": self.tr("Setup for {job} on {machine}, with the job present")
            if attended
            else self.tr("Setup for {job} on {machine}"),
            "blocked": self.tr("{job} is finished and blocks {machine}"),
            "buffer": self.tr("{job} waits in the buffer after {stage}"),
        }.get(bar.style, self.tr("{job} on {machine}"))
        stage = view.plant.stages[visit.stage].name
        facts = self.of_job(bar.entry)[:2] + self.of_operation(bar.entry)
        if visit.goes_to is not None:
            facts.append((self.tr("Next machine"), view.operations[visit.goes_to].machine))
        title = title.format(job=operation.job, machine=operation.machine, stage=stage)
        return bar_tooltip(title, facts, operation.pinned, self.problems(bar.entry))
