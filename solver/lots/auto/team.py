"""Which processes `auto` runs."""

from solver.channel import Channel, Worker
from solver.lots.auto.first_plan import first_drafts
from solver.lots.auto.held import Held
from solver.lots.plan import LotPlan
from solver.lots.problem import lots_problem
from solver.messages import Message
from solver.plant import Plant
from solver.result import Options


def workers(plant: Plant, options: Options, start: LotPlan | None) -> list[Worker]:
    return [_build]


def _build(channel: Channel) -> None:
    channel.phase(Message("Building a first plan"))
    held = Held.of(channel.plant, channel.start)
    for draft in first_drafts(lots_problem(channel.plant), held):
        channel.report(held.plan(draft))
