"""How each process spends its time once there is a first plan. Shares are of the time limit."""

import time
from functools import cached_property

from solver.compiled import is_compiled
from solver.lots.auto.desk import Desk
from solver.lots.auto.improve import Improver, polish, round_relaxation
from solver.lots.auto.mip.prices import can_price, price_minutes
from solver.lots.auto.prove import prove
from solver.lots.evaluation import LotsEvaluation
from solver.lots.search.anneal import anneal
from solver.lots.search.annealer import Annealer
from solver.messages import Message

# Temperatures, as multiples of the mean cost of a changeover.
HOT, WARM, COLD = 0.5, 0.15, 0.02
PROMISING_REGRET = 0.5  # Likewise: a run that adds more to the bound is rarely in a good plan.


def follow(desk: Desk, number: int) -> None:
    """Process 1 proves a bound; the others, and then it too, improve the plan."""
    work = _Work(desk, leads=number == 0)
    alone = desk.channel.options.threads == 1
    if desk.repairing:
        work.repair(proves=number == 1 or alone)
        return
    work.price(rounds=number == 1 or alone)
    if number == 1 or alone:
        work.prove(alone)
    work.improve()


class _Work:
    def __init__(self, desk: Desk, leads: bool) -> None:
        self.desk = desk
        self.leads = leads  # One process compiles the search, and says what is going on.
        self.limit = desk.channel.options.time_limit
        self.improver = Improver(desk)

    @cached_property
    def annealer(self) -> Annealer:
        desk = self.desk
        if not is_compiled(anneal):
            self.say(Message("Preparing the search, which happens only once"))
        return Annealer(desk.traits, desk.held, desk.new_seed(), desk.change_penalty)

    def say(self, phase: Message) -> None:
        if self.leads:
            self.desk.channel.phase(phase)

    def can_anneal(self) -> bool:
        return self.desk.traits.setups > 0 and (self.leads or is_compiled(anneal))

    def anneal(self, seconds: float, hot: float) -> LotsEvaluation:
        desk, annealer, found = self.desk, self.annealer, self.desk.best
        self.say(Message("Repairing the plan" if desk.repairing else "Searching for better plans"))
        seconds = max(min(seconds, desk.seconds_left() - 0.2), 0.01)
        for draft in annealer.cool(desk.best_draft(), seconds, hot, min(COLD, hot / 5)):
            found = desk.report(draft)
        return found if desk.repairing else polish(desk, found)

    def solve_parts(self, seconds: float, base: LotsEvaluation | None = None) -> None:
        self.say(Message("Refining the best plan"))
        end = time.monotonic() + seconds
        while time.monotonic() < end and self.desk.seconds_left() > 0.1:
            found = self.improver.step(base or self.desk.best)
            base = base and found

    def price(self, rounds: bool) -> None:
        """Where minutes can be priced, that gives a bound, the runs worth trying and a plan."""
        desk = self.desk
        if not can_price(desk.traits):
            return
        end = time.monotonic() + 0.15 * self.limit
        priced = price_minutes(desk.traits, lambda: end - time.monotonic())
        desk.channel.prove_bound(priced.bound)
        if desk.held.is_nothing:
            self.improver.promising = priced.regret < PROMISING_REGRET * desk.traits.cost_scale
            if rounds:
                round_relaxation(desk, priced, 0.1 * self.limit)

    def prove(self, alone: bool) -> None:
        desk = self.desk
        if alone and self.can_anneal() and is_compiled(anneal):
            self.anneal(0.03 * self.limit, HOT)
        elif not is_compiled(anneal):
            polish(desk, desk.best)
            self.solve_parts(0.5 * self.limit if desk.best.valid else 0)
        self.say(Message("Proving how good the plan is"))
        prove(desk, 0.15 * self.limit, (0.4 if alone else 0.9) * self.limit)

    def improve(self) -> None:
        desk = self.desk
        if self.leads and self.can_anneal():
            self.anneal(min(0.02 * self.limit, 1.0), HOT)
        while desk.seconds_left() > 0.3:
            if not self.can_anneal():
                self.solve_parts(1.0)
            elif desk.traits.order_matters:
                self.anneal(
                    0.7 * desk.seconds_left(),
                    HOT if desk.seconds_left() > 0.3 * self.limit else WARM,
                )
                self.solve_parts(0.03 * self.limit)
            else:
                self.anneal(0.05 * self.limit, HOT)
                self.solve_parts(0.15 * self.limit)

    def repair(self, proves: bool) -> None:
        """Ends once a few tries in a row find no fewer changes."""
        desk, fruitless = self.desk, 0
        if proves and not desk.best.valid:
            prove(desk, 0.15 * self.limit, 0.15 * self.limit)
        seconds = 0.3 + 0.002 * len(desk.best.plan.lots)
        while self.can_anneal() and fruitless < 3 and desk.seconds_left() > 0.3:
            before = desk.best
            self.anneal(seconds, HOT if fruitless % 2 else WARM)
            fruitless = fruitless + 1 if desk.best is before else 0
