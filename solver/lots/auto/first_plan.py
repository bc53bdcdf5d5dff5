"""A first plan within moments, in plain Python, while kernels compile and models load."""

import math
from collections.abc import Iterator

import numpy as np

from solver.arrays import Floats
from solver.changeovers import UNPREPARED
from solver.lots.auto.draft import Draft, Entry
from solver.lots.auto.held import Held
from solver.lots.problem import LotsProblem

SMALL = 1e-7


def first_drafts(problem: LotsProblem, held: Held) -> Iterator[Draft]:
    """One try after another, since which of them meets all demand depends on the plant.

    A try makes up to `cover` periods' need in a lot, and chooses machines by minutes or by cost.
    """
    yield _Builder(problem, held, by_minutes=True).forwards(cover=1)
    yield _Builder(problem, held, by_minutes=True).forwards(cover=2)
    yield _Builder(problem, held, by_minutes=True).backwards()
    for cover, by_minutes in (4, True), (1, False), (2, False), (8, True):
        yield _Builder(problem, held, by_minutes).forwards(cover)


class _Builder:
    def __init__(self, problem: LotsProblem, held: Held, by_minutes: bool) -> None:
        self.problem = problem
        self.first_free = held.frozen
        self.by_minutes = by_minutes
        self.draft = held.draft.copy()
        self.used = self.draft.minutes(problem)
        self.need = _needs(problem, self.draft)
        making = problem.making
        self.machines_of = [np.flatnonzero(able).tolist() for able in making.eligible.T]
        self.smallest = np.maximum(making.min_lot, making.least)
        self.largest = making.most
        if problem.whole_units:
            self.smallest, self.largest = np.ceil(self.smallest - SMALL), np.floor(making.most)

    def forwards(self, cover: int) -> Draft:
        """Meet each period's need in turn: in it, else earlier, else bought in, else late."""
        problem, need = self.problem, self.need
        _, items, periods = problem.shape
        choices = problem.making.eligible.sum(axis=0)
        work = need.sum(axis=1) * problem.making.time_per_unit.max(axis=0, initial=0)
        order = np.lexsort((-work, choices, problem.stocking.may_owe)).tolist()
        surplus = [0.0] * items
        for t in range(periods):
            for i in order:
                due = float(need[i, t]) - surplus[i]
                for period in range(t, self.first_free - 1, -1):
                    if due > SMALL:
                        # Items take turns to run, so that periods fill evenly.
                        ahead = float(need[i, t + 1 : t + cover - (t + i) % cover].sum())
                        due -= self._make(i, period, due, ahead if period == t else 0.0)
                if due > SMALL and problem.stocking.may_buy[i] and not self.first_free:
                    self.draft.bought[i] += due
                    due = 0.0
                surplus[i] = -due
        return self.draft

    def backwards(self) -> Draft:
        """From the last period back, make the longest runs first and leave the rest for earlier.

        A full period then wastes few of its minutes on changeovers.
        """
        making = self.problem.making
        rate = making.time_per_unit.max(axis=0, initial=0)
        setup = making.setup_time.max(axis=0, initial=0) + SMALL
        left = self.need[:, : self.first_free].sum(axis=1)
        for t in range(len(self.problem.periods) - 1, self.first_free - 1, -1):
            left += self.need[:, t]
            for i in np.argsort(-left * rate / setup).tolist():
                left[i] -= self._make(i, t, float(left[i]), 0.0)
        return self.draft

    def _make(self, i: int, t: int, due: float, ahead: float) -> float:
        made = 0.0
        while made < due - SMALL:
            offers = [self._offer(m, i, t, due - made, ahead) for m in self.machines_of[i]]
            best = min((offer for offer in offers if offer), default=None)
            if best is None:
                break
            _, m, units, minutes, position, grows = best
            lots = self.draft.lots[m][t]
            if grows:
                lots[position] = lots[position]._replace(quantity=lots[position].quantity + units)
            else:
                self._count_next_period(m, t, i, position, book=True)
                lots.insert(position, Entry(i, units))
            self.used[m, t] += minutes
            made += units
        return made

    def _offer(
        self, m: int, i: int, t: int, due: float, ahead: float
    ) -> tuple[float, int, float, float, int, bool] | None:
        """(score, machine, units, minutes, position, grows a lot) of the best way to make more."""
        problem, lots = self.problem, self.draft.lots[m][t]
        spare = float(problem.capacity[m, t] - self.used[m, t])
        rate = float(problem.making.time_per_unit[m, i])
        if spare < 0 or (spare < rate and problem.whole_units):
            return None
        least, most = float(self.smallest[m, i]), float(self.largest[m, i])
        growing = [
            n
            for n, lot in enumerate(lots)
            if lot.item == i and not lot.pinned and lot.quantity < most - SMALL
        ]
        setup = cost = 0.0
        if growing:
            position, least, most = growing[0], 0.0, most - lots[growing[0]].quantity
        elif len(lots) >= problem.max_lots:
            return None
        else:
            setup, cost, position = self._cheapest_place(m, i, t)
            if not self._count_next_period(m, t, i, position, book=False):
                return None
        room = min(most, (spare - setup) / rate if rate else math.inf if setup <= spare else -1)
        units = max(due + ahead, least)
        if problem.whole_units:
            units, room = math.ceil(units - SMALL), np.floor(room + SMALL)
        units = float(min(units, room))
        if units < least or units <= 1e-6:
            return None
        minutes = setup + units * rate
        cost += units * problem.making.unit_cost[m, i, t]
        useful = min(units, due + ahead)
        score = (minutes if self.by_minutes else cost + 1e-3 * minutes) / useful
        # A fuller machine is a little dearer, which keeps room for the items still to come.
        fullness = self.used[m, t] / max(problem.capacity[m, t], SMALL)
        return score * (1 + 0.3 * fullness), m, units, minutes, position, bool(growing)

    def _cheapest_place(self, m: int, i: int, t: int) -> tuple[float, float, int]:
        change = self.problem.change_on(m)
        before = self.draft.state_before(self.problem, m, t)
        places = []
        for position, lot in enumerate(self.draft.lots[m][t]):
            into, out = change(before, i, t), change(i, lot.item, t)
            skipped = change(before, lot.item, t)
            # A lot that continues an item may be below the minimum, so nothing may cut in.
            if lot.item != before or lot.quantity >= self.smallest[m, lot.item]:
                places.append(
                    (into[0] + out[0] - skipped[0], into[1] + out[1] - skipped[1], position)
                )
            before = lot.item
        places.append((*change(before, i, t), len(self.draft.lots[m][t])))
        if self.problem.carry_over and any(self.draft.lots[m][t + 1 :]) and len(places) > 1:
            places.pop()  # The last lot prepares the machine for what follows.
        return min(reversed(places), key=lambda place: place[:2])

    def _count_next_period(self, m: int, t: int, i: int, position: int, book: bool) -> bool:
        """Whether the machine's next lot still fits after a new last lot of `i` in period `t`."""
        problem, lots = self.problem, self.draft.lots[m]
        later = next((p for p in range(t + 1, len(lots)) if lots[p]), None)
        if position < len(lots[t]) or later is None or not problem.carry_over:
            return True
        before = lots[t][-1].item if lots[t] else self.draft.state_before(problem, m, t)
        following, change = lots[later][0], problem.change_on(m)
        extra = change(i, following.item, later)[0] - change(before, following.item, later)[0]
        if book:
            self.used[m, later] += extra
        too_small = following.item != i and following.quantity < self.smallest[m, following.item]
        fits = self.used[m, later] + extra <= problem.capacity[m, later] or extra <= 0
        return bool(fits and not (too_small and before != UNPREPARED))


def _needs(problem: LotsProblem, draft: Draft) -> Floats:
    """The least that must be made in each period, beyond stock and the lots already there."""
    stocking, cells = problem.stocking, problem.cells
    total = np.maximum(np.cumsum(stocking.demand, axis=1) - stocking.initial[:, None], 0)
    total = np.maximum(total - draft.bought[:, None], 0)
    for i in np.flatnonzero(cells.present):
        for t in range(total.shape[1] - 2, -1, -1):  # Slots pull testing forward.
            total[i, t] = max(total[i, t], total[i, t + 1] - cells.slots[i])
        reachable = cells.slots[i] * np.arange(1, total.shape[1] + 1)
        total[i] = np.minimum(total[i], reachable) - cells.untested[i]
    total = np.maximum.accumulate(np.maximum(total - np.cumsum(draft.made(problem), axis=1), 0), 1)
    return np.diff(total, axis=1, prepend=0)
