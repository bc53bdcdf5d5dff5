"""What is short or late in a plan, when, and what limits it."""

from collections.abc import Iterator

import numpy as np

from solver.lots.evaluation import LotsEvaluation
from solver.lots.problem import LotsProblem
from solver.lots.rules import OWED_TOLERANCE, TOLERANCE
from solver.messages import Finding, Message

MACHINES_NAMED = 3


def explain_owed(problem: LotsProblem, judged: LotsEvaluation) -> Iterator[Finding]:
    """One finding for each stretch of periods in which an item is owed; shortages first."""
    owed = judged.stock < -OWED_TOLERANCE
    if not owed.any():
        return
    limits = _Limits(problem, judged)
    edges = np.diff(owed.astype(np.int8), axis=1, prepend=0, append=0)
    stretches = zip(np.argwhere(edges > 0).tolist(), np.argwhere(edges < 0).tolist(), strict=True)
    may_owe = problem.stocking.may_owe.tolist()
    for (i, first), (_, after) in sorted(stretches, key=lambda pair: may_owe[pair[0][0]]):
        worst = first + int(judged.stock[i, first:after].argmin())
        item, period = problem.items[i], problem.periods[first]
        units = -float(judged.stock[i, worst])
        amount = (
            Message("{units} short in {period}", units=units, period=period)
            if after == first + 1
            else Message(
                "up to {units} short from {period} to {last}",
                units=units,
                period=period,
                last=problem.periods[after - 1],
            )
        )
        values = {"item": item, "amount": amount, "reason": limits.reason(i, worst)}
        if may_owe[i]:
            message = Message("{item} is in backlog, {amount}: {reason}", **values)
        else:
            message = Message("{item} is {amount}: {reason}", **values)
        yield Finding(message, "warning" if may_owe[i] else "short", item=item, period=period)


class _Limits:
    """Where one more lot of each item would still fit."""

    def __init__(self, problem: LotsProblem, judged: LotsEvaluation) -> None:
        self.problem, self.judged = problem, judged
        making, runs = problem.making, judged.runs
        known = runs.known
        m, i, t = runs.machine[known], runs.item[known], runs.period[known]
        count = np.zeros_like(problem.capacity)
        np.add.at(count, (m, t), 1)
        can_grow = np.zeros(problem.shape, bool)
        below = runs.quantity[known] + 1 <= making.most[m, i]
        can_grow[m[below], i[below], t[below]] = True

        spare = (problem.capacity - judged.changeover_minutes - judged.run_minutes)[:, None, :]
        smallest = np.maximum(np.maximum(making.min_lot, making.least), 1)
        self.usable = making.eligible & (np.maximum(making.min_lot, making.least) <= making.most)
        # The dearest changeover that the machine runs stands in for the new lot's own.
        changeover = np.zeros(len(problem.machines))
        np.maximum.at(changeover, m, runs.changeover_minutes[known])
        new_lot = smallest * making.time_per_unit + np.maximum(
            changeover[:, None], making.setup_time
        )
        grows = can_grow & (spare >= making.time_per_unit[:, :, None])
        self.has_minutes = self.usable[:, :, None] & (grows | (spare >= new_lot[:, :, None]))
        self.has_room = self.has_minutes & (grows | (count < problem.max_lots)[:, None, :])
        self.any_room = np.asarray(self.has_room.any(axis=0))
        self.warehouse_full = np.maximum(judged.stock, 0).sum(axis=0) + 1 > problem.warehouse
        self.untested_full = judged.untested.sum(axis=0) + 1 > problem.untested_store

    def reason(self, i: int, t: int) -> Message:
        return self._testing(i, t) or self._machines(i, t) or self._stores(i, t)

    def _testing(self, i: int, t: int) -> Message | None:
        problem, judged = self.problem, self.judged
        if not problem.cells.present[i]:
            return None
        if judged.tested.sum() + 1 > problem.tested_store:
            return Message("the tested store is full at {limit}.", limit=problem.tested_store)
        step = 1 - TOLERANCE if problem.whole_units else TOLERANCE
        free = np.flatnonzero(judged.tested[i, : t + 1] + step <= problem.cells.slots[i])
        if not len(free):
            return Message(
                "all {slots} slots of its test cell are used up to then.",
                slots=problem.cells.slots[i],
            )
        last = int(free[-1])
        if judged.untested[i, last:].min() >= step and not self.warehouse_full[last:t].any():
            return Message(
                "units wait untested. Raise its test load in {period}.",
                period=problem.periods[last],
            )
        if last < t:
            return Message(
                "all {slots} slots of its test cell are used after {period}, and {earlier}",
                slots=problem.cells.slots[i],
                period=problem.periods[last],
                earlier=self._machines(i, last) or self._stores(i, last, t),
            )
        return None

    def _machines(self, i: int, t: int) -> Message | None:
        problem = self.problem
        if not problem.making.eligible[:, i].any():
            return Message("no machine can make it. Add a row to Rates.")
        if not self.usable[:, i].any():
            return Message("its minimum lot is above the most that one lot may hold.")
        if self.any_room[i, : t + 1].any():
            return None
        if self.has_minutes[:, i, : t + 1].any():
            return Message(
                "the machines with minutes left have reached Max lots per period ({limit}).",
                limit=problem.max_lots,
            )
        names = [problem.machines[m] for m in np.flatnonzero(self.usable[:, i])]
        return Message(
            "there are too few minutes left on {machines} up to {period}.",
            machines=", ".join(names[:MACHINES_NAMED]) + "…" * (len(names) > MACHINES_NAMED),
            period=problem.periods[t],
        )

    def _stores(self, i: int, t: int, due: int | None = None) -> Message:
        problem = self.problem
        room = int(np.flatnonzero(self.any_room[i, : t + 1])[-1])
        if self.warehouse_full[room : due or t].any():
            return Message("the warehouse is too full to make it earlier.")
        if problem.cells.present[i] and self.untested_full[room:t].any():
            return Message("the untested store is too full to make it earlier.")
        values = {
            "machine": problem.machines[int(self.has_room[:, i, room].argmax())],
            "period": problem.periods[room],
        }
        if problem.stocking.may_owe[i]:
            return Message(
                "{machine} has minutes left in {period}, but using them may cost more.", **values
            )
        return Message("too little is planned. {machine} has minutes left in {period}.", **values)
