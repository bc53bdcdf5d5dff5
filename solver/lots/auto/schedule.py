"""How each process spends its time once there is a first plan. Shares are of the time limit."""

import time
from functools import cached_property

from solver.compiled import is_compiled
from solver.lots.auto.desk import Desk
from solver.lots.auto.draft import Draft
from solver.lots.auto.improve import Improver, polish, round_relaxation
from solver.lots.auto.mip.prices import can_price, price_minutes
from solver.lots.auto.prove import prove
from solver.lots.auto.resampling.sampler import Sampler
from solver.lots.auto.search.anneal import anneal
from solver.lots.auto.search.annealer import Annealer
from solver.lots.auto.search.cooling import LAX, REHEAT, STRICT, Cooling
from solver.lots.evaluation import LotsEvaluation
from solver.messages import Message

SECONDS_PER_LOT = 0.3  # Annealing for longer gains less than starting again does.
SECONDS_PER_SPAN = 1e-4
KEEPS_UP = 1.3  # A plan at most this much further from the bound than the best one is.
LAST_SECONDS = 0.3  # Too short to start anything in.


def follow(desk: Desk, number: int) -> None:
    """Process 1 proves a bound; the others, and then it too, improve the plan."""
    work = _Work(desk, leads=number == 0)
    alone = desk.channel.options.threads == 1
    proves = number == 1 or alone
    if not desk.traits.setups:  # Nothing can be made, so there is only buying to decide.
        prove(desk, work.limit, work.limit)
        return
    if desk.repairing:
        work.repair(proves)
        return
    work.price(proves)
    if proves:
        work.prove(alone)
    work.improve()


class _Work:
    def __init__(self, desk: Desk, leads: bool) -> None:
        self.desk = desk
        self.leads = leads  # One process compiles the search, and says what is going on.
        self.limit = desk.channel.options.time_limit
        self.improver = Improver(desk)
        self.sampler: Sampler | None = None

    @cached_property
    def annealer(self) -> Annealer:
        desk = self.desk
        return Annealer(desk.traits, desk.held, desk.new_seed(), desk.change_penalty)

    def say(self, phase: Message) -> None:
        if self.leads:
            self.desk.channel.phase(phase)

    def has_time(self) -> bool:
        return self.desk.seconds_left() > LAST_SECONDS

    def can_anneal(self) -> bool:
        return self.leads or is_compiled(anneal)

    def anneal(
        self, seconds: float, cooling: Cooling, start: Draft | None = None
    ) -> LotsEvaluation:
        desk, annealer, found = self.desk, self.annealer, self.desk.best
        if not is_compiled(anneal):
            self.say(Message("Preparing the search, which happens only once"))
        annealer.compile()
        self.say(Message("Repairing the plan" if desk.repairing else "Searching for better plans"))
        seconds = max(min(seconds, desk.seconds_left() - LAST_SECONDS), 0.01)
        for draft in annealer.cool(start or desk.best_draft(), seconds, cooling):
            found = desk.report(draft)
        return found if desk.repairing else polish(desk, found)

    def resample(self, times: int) -> bool:
        """Whether it kept up with the best plan, as it does where many items share a machine."""
        desk, sampler, bound = self.desk, self.sampler, self.desk.channel.bound or 0.0
        if sampler is None:
            return False
        self.say(Message("Searching for better plans"))
        wanted = SECONDS_PER_SPAN * len(sampler.spans)
        seconds = min(max(wanted, 0.02 * self.limit), 0.08 * self.limit)
        for _ in range(times):
            if not self.has_time():
                break
            draft = sampler.cool(min(seconds, desk.seconds_left() - LAST_SECONDS / 2))
            found = polish(desk, desk.report(draft))
            if not found.valid or found.objective - bound > KEEPS_UP * (
                desk.best.objective - bound
            ):
                return False
        return True

    def refine(self, seconds: float, base: LotsEvaluation | None = None, patience: int = 6) -> None:
        """Solve parts of `base`, or of the best plan, until that many in a row gain nothing."""
        self.say(Message("Refining the best plan"))
        end, fruitless = time.monotonic() + seconds, 0
        while time.monotonic() < end and self.has_time() and fruitless < patience:
            before = base or self.desk.best
            found = self.improver.step(before)
            fruitless = fruitless + 1 if found is before else 0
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
            self.improver = Improver(desk, priced)
            self.sampler = Sampler(desk.traits, priced.prices, desk.new_seed())
            if rounds:
                round_relaxation(desk, priced, 0.1 * self.limit)

    def prove(self, alone: bool) -> None:
        desk, limit = self.desk, self.limit
        if not is_compiled(anneal):
            # The first run ever: settle a tiny plant, then hurry the search along.
            polish(desk, desk.best)
            prove(desk, 0.02 * limit, 0.02 * limit)
            if desk.best.valid and not alone:
                self.annealer.help_compile()
            end = time.monotonic() + (0.3 if alone else 1.0) * limit
            while not is_compiled(anneal) and self.has_time() and time.monotonic() < end:
                self.refine(1.0)
        elif desk.best.valid:
            self.anneal(0.02 * limit, STRICT)  # A good plan lets the proof rule more out.
        self.say(Message("Proving how good the plan is"))
        if self.has_time():
            prove(desk, 0.12 * limit, (0.4 if alone else 0.95) * limit)

    def improve(self) -> None:
        desk = self.desk
        self.resample(1)
        while self.has_time() and not self.can_anneal():
            self.refine(1.0)
        # A short trial of each shows whether this plant gains from overloading machines freely.
        start = desk.best_draft()
        trials = {
            c: self.anneal(0.02 * self.limit, c, start) for c in (STRICT, LAX) if self.has_time()
        }
        while self.has_time():
            cooling = min(trials, key=lambda tried: trials[tried].rank())
            if not desk.traits.order_matters:
                self.refine(0.3 * self.limit, patience=12)
                if not self.resample(8) and self.has_time():
                    self.refine(0.3 * self.limit, self.anneal(0.05 * self.limit, cooling))
            elif desk.seconds_left() > 0.2 * self.limit:
                seconds = SECONDS_PER_LOT * (len(desk.best.plan.lots) + 1)
                self.anneal(min(seconds, 0.85 * desk.seconds_left()), cooling)
            else:
                self.refine(0.03 * self.limit)
                self.anneal(0.05 * self.limit, REHEAT)

    def repair(self, proves: bool) -> None:
        """Ends once a few tries in a row find no fewer changes."""
        desk, fruitless = self.desk, 0
        if proves and not desk.best.valid:
            prove(desk, 0.12 * self.limit, 0.12 * self.limit)
        seconds = 0.3 + 0.002 * len(desk.best.plan.lots)
        while self.can_anneal() and fruitless < 3 and self.has_time():
            before = desk.best
            self.anneal(seconds, STRICT if fruitless % 2 else REHEAT)
            fruitless = fruitless + 1 if desk.best is before else 0
