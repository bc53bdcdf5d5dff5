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

MOST_WORKERS = 8  # Each takes about 200 MB.


def workers(plant: Plant, options: Options, start: LotPlan | None) -> list[Worker]:
    if start is not None:
        _refuse_impossible_pins(plant, start)
        if start.frozen_through == plant.periods[-1].name:
            return []
    return [partial(_work, number) for number in range(min(options.threads, MOST_WORKERS))]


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
