"""Which processes `auto` runs. They import numba and python-mip; the supervisor does not."""

from functools import partial

from solver.channel import Channel, Worker
from solver.lots.auto.desk import Desk
from solver.lots.auto.first_plan import first_drafts
from solver.lots.carry_over import describe, why_impossible
from solver.lots.plan import LotPlan
from solver.lots.problem import lots_problem
from solver.messages import InputError, Message
from solver.plant import Plant
from solver.result import Options

# Measured megabytes. A setup is an item on a machine in a period.
MEMORY = 1700  # For the workers, which leaves the window its share of 2 GB.
WORKER, WORKER_PER_SETUP = 180, 0.003
PROOF, PROOF_PER_SETUP = 100, 0.033  # On top, in the one process that proves a bound.


def workers(plant: Plant, options: Options, start: LotPlan | None) -> list[Worker]:
    if start is not None:
        _refuse_impossible_pins(plant, start)
        if start.frozen_through == plant.periods[-1].name:
            return []
    count = min(options.threads, _most_workers(plant))
    return [partial(_work, number) for number in range(count)]


def _most_workers(plant: Plant) -> int:
    """As many as fit in memory, and at least one to search and one to prove."""
    setups = len(plant.rates) * len(plant.periods)
    left = MEMORY - PROOF - PROOF_PER_SETUP * setups
    return max(2, int(left / (WORKER + WORKER_PER_SETUP * setups)))


def _refuse_impossible_pins(plant: Plant, start: LotPlan) -> None:
    causes = [
        Message("{lot} cannot hold: {reason} Unpin or move it.", lot=describe(lot), reason=reason)
        for lot in start.lots
        if lot.pinned and (reason := why_impossible(lots_problem(plant), lot))
    ]
    if causes:
        raise InputError(causes)


def _work(number: int, channel: Channel) -> None:
    desk = Desk(channel, number)
    if number == 0:
        channel.phase(Message("Building a first plan"))
    for draft in first_drafts(desk.problem, desk.held):
        desk.report(draft)
        if number and desk.best.valid:
            break
    if desk.held.is_everything and desk.best.plan == desk.held.start:
        # Every lot is pinned, and adding lots for unmet demand did not help.
        if number == 0:
            channel.finish()
        return

    from solver.lots.auto import schedule

    schedule.follow(desk, number)
