"""One judged schedule, with the look-ups that the board's parts share."""

from collections.abc import Iterable
from functools import cached_property

from solver.chart import Bar
from solver.flow.chart import chart
from solver.flow.clock import Clock
from solver.flow.critical import critical_path
from solver.flow.evaluation import FlowEvaluation
from solver.flow.problem import flow_shop
from solver.plant import Plant
from ui.text import show

LARGE_FROM = 300  # Operations.


class FlowView:
    def __init__(self, plant: Plant, judged: FlowEvaluation) -> None:
        self.plant, self.judged, self.plan = plant, judged, judged.plan
        self.operations, self.visits = judged.plan.operations, judged.visits
        self.shop = flow_shop(plant)
        self.chart = chart(plant, judged)
        latest = max([judged.objective, *(job.due or 0.0 for job in plant.jobs)])
        self.clock = Clock(plant, latest)
        self.bars: dict[int, Bar] = {b.entry: b for b in self.chart.bars if b.style == "run"}
        self.machine_at = {
            number: self.shop.machine_at[row.key]
            for number, row in enumerate(self.chart.rows)
            if not row.minor
        }

    @property
    def large(self) -> bool:
        """Too large to be re-timed on the window's thread."""
        return len(self.operations) > LARGE_FROM

    @cached_property
    def critical(self) -> list[int]:
        return critical_path(self.judged)

    def job_of(self, entries: Iterable[int]) -> str | None:
        """The job's name, if they are all of one job."""
        jobs = {self.operations[entry].job for entry in entries}
        return jobs.pop() if len(jobs) == 1 else None

    def route(self, entry: int) -> list[int]:
        """Every operation of this one's job, in order."""
        while (source := self.visits[entry].came_from) is not None:
            entry = source
        route = [entry]
        while (onward := self.visits[route[-1]].goes_to) is not None:
            route.append(onward)
        return route

    def queue(self, machine: int) -> list[int]:
        """A machine's operations, in order."""
        return [entry for entry, visit in self.visits.items() if visit.machine == machine]

    def eligible(self, entry: int) -> list[int]:
        return self.shop.eligible(self.visits[entry].job, self.visits[entry].stage)

    def middle(self, entry: int) -> float:
        return (self.operations[entry].start + self.operations[entry].end) / 2

    def moment(self, position: float) -> float:
        """The working minute at a place on the axis."""
        return float(self.clock.working.worked_by(position))

    def when(self, minutes: float, ending: bool = False) -> str:
        return show(self.clock.time(minutes, ending), "minutes")

    def find_again(self, before: "FlowView", entries: list[int]) -> list[int]:
        """The same jobs at the same stages, since the optimiser lists operations anew."""
        wanted = {(before.operations[e].job, before.visits[e].stage) for e in entries}
        return [e for e, v in self.visits.items() if (self.operations[e].job, v.stage) in wanted]
