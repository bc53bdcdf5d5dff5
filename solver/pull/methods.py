"""The pull methods, and what each refuses. Light to import: the workers load the compiler."""

from functools import partial

import numpy as np

from solver.channel import Channel, Worker
from solver.messages import InputError, Message
from solver.plant import Plant
from solver.pull.plan import PullPlan
from solver.pull.problem import pull_problem
from solver.result import Options

METHODS = {
    "auto": Message("Searches the pitch, every lot size and the priority: the best choice"),
    "pmc": Message("The paper's method: full pitches, and the highest cost first"),
    "paps": Message("The paper's method: full pitches, and the first to run out first"),
}
MOST_SEARCHES = 4


def workers(plant: Plant, options: Options, start: PullPlan | None) -> list[Worker]:
    problem = pull_problem(plant)
    if problem.faults:
        raise InputError(problem.faults)
    if not problem.items or problem.running >= 1:
        return [_explain]
    if options.method == "auto":
        searches = 1 if options.repair else min(options.threads, MOST_SEARCHES)
        return [partial(_auto, number) for number in range(searches)]
    causes = []
    if options.repair:
        template = "'{method}' cannot repair a plan. Use 'auto'."
        causes.append(Message(template, method=options.method))
    if start and (start.pitch_pinned or any(r.lot_pinned or r.point_pinned for r in start.items)):
        template = "'{method}' cannot hold pins. Remove them, or use 'auto'."
        causes.append(Message(template, method=options.method))
    if problem.min_lot.any() or np.isfinite(problem.max_lot).any():
        template = "'{method}' fills every pitch, so it cannot keep Min lot or Max lot. Use 'auto'."
        causes.append(Message(template, method=options.method))
    if not problem.unit_minutes.all():
        template = "'{method}' fills every pitch, so it needs a Time per unit above 0. Use 'auto'."
        causes.append(Message(template, method=options.method))
    if causes:
        raise InputError(causes)
    return [_paper]


def _auto(number: int, channel: Channel) -> None:
    from solver.pull.search.auto import search

    search(channel, number)


def _paper(channel: Channel) -> None:
    from solver.pull.search.paper import search

    search(channel)


def _explain(channel: Channel) -> None:
    from solver.pull.search.confirm import report_without_search

    report_without_search(channel)
