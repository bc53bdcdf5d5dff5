"""The ways to plan lots. Light to import: each worker loads what it needs in its process."""

from solver.channel import Worker
from solver.lots.auto import team
from solver.lots.models import methods as papers
from solver.lots.plan import LotPlan
from solver.messages import Message
from solver.plant import Plant
from solver.result import Options

METHODS = {"auto": Message("Search and models side by side: the best choice")} | papers.METHODS


def workers(plant: Plant, options: Options, start: LotPlan | None) -> list[Worker]:
    return (team if options.method == "auto" else papers).workers(plant, options, start)
