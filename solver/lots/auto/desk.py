"""What one of `auto`'s processes works with: the problem, the pins and the shared best plan."""

import random
from collections import Counter

from solver.channel import Channel
from solver.lots.auto.draft import Draft
from solver.lots.auto.held import Held
from solver.lots.auto.traits import Traits
from solver.lots.evaluation import LotsEvaluation
from solver.lots.plan import LotPlan
from solver.lots.problem import lots_problem

MARGIN_SECONDS = 0.25  # For the last plan to be judged and sent.


class Desk:
    def __init__(self, channel: Channel, number: int) -> None:
        self.channel = channel
        self.problem = lots_problem(channel.plant)
        self.traits = Traits(self.problem)
        self.held = Held.of(channel.plant, channel.start)
        self.random = random.Random(channel.options.seed * 1000 + number)
        self.solver = channel.options.backend
        self.repairing = channel.options.repair and self.held.start is not None
        self.change_penalty = 0.0
        if self.held.start is not None:
            start = channel.report(self.held.start)
            if self.repairing:
                # A change must save more than a usual lot costs, or mend a rule.
                usual = start.objective / max(len(self.held.start.lots), 1)
                self.change_penalty = max(10 * self.traits.cost_scale, usual)

    @property
    def best(self) -> LotsEvaluation:
        return self.channel.best

    def best_draft(self) -> Draft:
        return self.draft_of(self.best)

    def draft_of(self, judged: LotsEvaluation) -> Draft:
        return Draft.of(self.problem, self.held.runnable(judged.plan))

    def seconds_left(self) -> float:
        return max(0.0, self.channel.seconds_left() - MARGIN_SECONDS)

    def new_seed(self) -> int:
        return self.random.getrandbits(30)

    def report(self, draft: Draft) -> LotsEvaluation:
        plan = self.held.plan(draft)
        changes = _changes(self.held.start, plan) if self.repairing and self.held.start else 0
        return self.channel.report(plan, self.change_penalty * changes)


def _changes(before: LotPlan, after: LotPlan) -> int:
    """A resized lot counts once, and one that has gone to another machine or period twice."""
    old, new = (
        Counter((lot.machine, lot.period, lot.item, round(lot.quantity, 4)) for lot in plan.lots)
        for plan in (before, after)
    )
    gone, come = (Counter(lot[:2] for lot in lots.elements()) for lots in (old - new, new - old))
    return (gone | come).total()
