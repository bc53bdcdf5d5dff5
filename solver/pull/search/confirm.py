"""From a candidate to a reported policy whose service levels can be trusted."""

from dataclasses import replace

import numpy as np

from solver.channel import Channel
from solver.messages import Finding, Message
from solver.pull.edits import fit_reorder_points
from solver.pull.evaluate import evaluate
from solver.pull.evaluation import PullEvaluation
from solver.pull.plan import PRIORITY, PullPlan
from solver.pull.problem import pull_problem
from solver.pull.search.sizing import full_pitches
from solver.pull.search.space import Candidate, Space
from solver.pull.search.trials import Trials
from solver.pull.simulation.long_run import PITCHES
from solver.pull.simulation.sample import RUNS

SETTLING_ROUNDS = 3
RAISING_ROUNDS = 12
LIFT = 1.015


def confirm(channel: Channel, trials: Trials, candidate: Candidate) -> PullEvaluation | None:
    """Report the candidate, unless it turns out to be no better than the best policy.

    Reorder points come from a fresh long run, at the low end of each level's confidence interval.
    The evaluator's run is independent of that one, and where it asks for more, it gets more.
    """
    space, points = trials.space, None
    for _ in range(0 if trials.rule == PRIORITY else SETTLING_ROUNDS):
        # Under first-stockout, the points change the queue that they were drawn from.
        points = np.ceil(trials.points(trials.simulate(candidate, PITCHES // 4, points=points)))
    points = trials.points(trials.simulate(candidate, PITCHES, RUNS, points), confirmed=True)
    plan, best = space.plan(candidate, points, trials.rule), channel.best
    cost = sum(space.problem.holding_of[row.item] * row.maximum_stock for row in plan.items)
    if best is not None and best.valid and cost >= best.objective:
        return None
    for _ in range(RAISING_ROUNDS):
        before, plan = plan, fit_reorder_points(evaluate(channel.plant, plan), lower=False)
        if plan == before:
            break
        if plan.rule != PRIORITY:
            plan = _lifted(plan)
    return channel.report(plan)


def _lifted(plan: PullPlan) -> PullPlan:
    """Under first-stockout an item given more stock just waits longer, unless all are given it."""
    rows = (replace(r, reorder_point=round(LIFT * r.reorder_point)) for r in plan.items)
    return replace(plan, items=tuple(rows))


def report_without_search(channel: Channel) -> None:
    """For a plant with no demand, or more than any policy can meet: the evaluator says which."""
    problem = pull_problem(channel.plant)
    space = Space.unlimited(problem)
    # Long enough that no setup takes more than a tenth of it.
    pitch = max(problem.shortest_pitch(space.least), 10 * problem.setup_minutes.max(initial=0))
    candidate = full_pitches(space, pitch)
    plan = space.plan(candidate, np.zeros(len(problem.items)))
    if channel.best is None or channel.best.broken_rules or not problem.items:
        channel.report(fit_reorder_points(evaluate(channel.plant, plan)))
    if problem.items and problem.running < 1:
        message = Message(
            "Before any setup, demand already takes {percent}% of the time of {machine}, so no "
            "pitch was found at which it keeps up. Add working time or lower the demand.",
            percent=100 * problem.running,
            machine=problem.machine,
        )
        channel.note(Finding(message, "warning", machine=problem.machine))
