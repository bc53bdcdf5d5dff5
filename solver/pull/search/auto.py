"""`auto`: lots may part-fill the pitch, and their sizes and the priority order are searched too.

A scan over the pitch and the share of idle pitches finds the region. From there each round
disturbs the best policy, mends its priority order, and confirms it if it looks better.
"""

from dataclasses import replace

import numpy as np

from solver.arrays import Floats
from solver.channel import Channel
from solver.messages import Finding, Message
from solver.pull.evaluation import PullEvaluation
from solver.pull.problem import pull_problem
from solver.pull.search.confirm import confirm, report_without_search
from solver.pull.search.moves import disturb
from solver.pull.search.ordering import SLACK_WORTH, reorder
from solver.pull.search.sizing import part_filled, scan, spare_share
from solver.pull.search.space import Candidate, Space
from solver.pull.search.trials import Trials

PATIENCE = 120  # Rounds without a better policy after which the search has converged.
EFFORT = 10
NEAR = 0.003  # Shares of the best cost.
DOUBT = 0.0003  # What a short run may overcharge.


def search(channel: Channel, number: int) -> None:
    """`number` tells apart the searches that run side by side and share their best policy."""
    space, pitches = _open_space(channel)
    if not len(pitches) or _all_pinned(channel, space):
        return
    trials = Trials(space, (channel.options.seed, 2, number))
    if number == 0:
        channel.phase(Message("Finding a first policy"))
        own = space.candidate(channel.start) if channel.start else None
        confirm(channel, trials, own or part_filled(space, pitches[min(12, len(pitches) - 1)], 0.6))
        if channel.options.repair and own and channel.best.valid:
            return
        channel.phase(Message("Searching for the pitch"))
    leaders = [found for _, found in sorted(scan(trials, pitches), key=lambda pair: pair[0])[:3]]
    confirm(channel, trials, leaders[0])
    candidate = _best_near(trials, leaders)
    confirm(channel, trials, candidate)
    channel.phase(Message("Improving lots and priorities"))
    _improve(channel, trials, candidate)
    _name_missed_pins(channel)


def _open_space(channel: Channel) -> tuple[Space, Floats]:
    """The space to search, and its workable pitches. With none, the planner is told why."""
    problem, start = pull_problem(channel.plant), channel.start
    space = Space.of(problem, start)
    if len(pitches := space.workable_pitches()):
        return space, pitches
    unlimited = Space.unlimited(problem)
    if not len(unlimited.workable_pitches()):
        report_without_search(channel)
        return space, pitches
    no_limits = replace(problem, min_lot=unlimited.least, max_lot=unlimited.most)
    space = Space.of(no_limits, start)
    if len(pitches := space.workable_pitches()):
        message = Message(
            "{machine} cannot keep up within Min lot and Max lot, so they were set aside.",
            machine=problem.machine,
        )
        channel.note(Finding(message, "warning", machine=problem.machine))
        return space, pitches
    if start.pitch_pinned:
        template = "The pinned pitch of {pitch} min cannot hold: no lots fit it and keep up."
        channel.note(Finding(Message(template, pitch=start.pitch), "warning"))
    for row in start.items:
        if row.lot_pinned and row.item in problem.position:
            template = "No policy keeps up with the lot of {item} pinned at {lot}. Unpin some."
            message = Message(template, item=row.item, lot=row.lot_size)
            channel.note(Finding(message, "warning", item=row.item))
    return space, pitches


def _all_pinned(channel: Channel, space: Space) -> bool:
    """The cost is fixed, so a valid policy cannot be bettered."""
    fixed = (space.least == space.most).all() and not np.isnan(space.pinned_points).any()
    return bool(fixed) and channel.best is not None and channel.best.valid


def _best_near(trials: Trials, leaders: list[Candidate]) -> Candidate:
    space = trials.space
    spare = float(np.median([spare_share(space, leader) for leader in leaders]))
    low, high = min(c.pitch for c in leaders), max(c.pitch for c in leaders)
    field = [
        part_filled(space, pitch, min(1.0, share * spare))
        for pitch in space.promising_pitches(0.98 * low, 1.02 * high, 12)
        for share in (0.7, 1.3)
    ]
    return trials.race(leaders + field, effort=3)


def _improve(channel: Channel, trials: Trials, own: Candidate) -> None:
    space, rng = trials.space, np.random.default_rng(trials.fresh_seed())
    best, near, stale = None, None, 0
    while stale < PATIENCE and channel.seconds_left() > 0:
        if channel.best is not best:
            best, near, stale = channel.best, None, 0
            own = (space.candidate(best.plan) if best.valid else None) or own
        # Whole units make wide plateaus, so mostly go on from the last one that came near.
        base = near if near is not None and rng.random() < 0.8 else own
        trial = disturb(space, base, rng) if stale else own
        stale += 1
        if not space.allows(trial.pitch, trial.lots):
            continue
        cost, trial = reorder(trials, trial, _margins(space, best), EFFORT)
        excess = cost - _token_cost(space, best) - best.objective
        if excess < NEAR * best.objective:
            near = trial
        if excess < DOUBT * best.objective - SLACK_WORTH * space.weight.sum() or not best.valid:
            confirm(channel, trials, trial)


def _margins(space: Space, best: PullEvaluation) -> Floats:
    """For each place in the order, about what confirming will ask above the service level."""
    service = [best.service.get(row.item) for row in best.plan.items]
    widths = [1.5 * (own.level - own.low) if own else 0.0 for own in service]
    return np.pad(widths, (0, len(space.least)))


def _token_cost(space: Space, best: PullEvaluation) -> float:
    """What the search charges for items that are held for free, and the objective does not."""
    stock = {row.item: row.maximum_stock for row in best.plan.items}
    extra = space.weight - space.problem.holding
    return float(extra @ [stock.get(item, 0.0) for item in space.problem.items])


def _name_missed_pins(channel: Channel) -> None:
    missed = {finding.item for finding in channel.best.findings if finding.severity == "broken"}
    for row in channel.best.plan.items:
        if row.point_pinned and row.item in missed:
            template = "No policy was found that serves {item} from its pinned reorder point."
            channel.note(Finding(Message(template, item=row.item), "warning", item=row.item))
