"""Runs parts of `auto` in the test's own process."""

from functools import cache
from itertools import count

from solver.channel import Channel
from solver.lots.auto.desk import Desk
from solver.lots.auto.first_plan import first_drafts
from solver.lots.auto.search.annealer import Annealer
from solver.lots.auto.search.cooling import STRICT
from solver.lots.evaluate import evaluate
from solver.result import Options
from tests.brute_lots import brute_force
from tests.plants import random_plant


def desk_with_first_plan(plant, start=None, **options):
    desk = Desk(Channel(plant, Options(time_limit=200, **options), evaluate, start), 0)
    for draft in first_drafts(desk.problem, desk.held):
        desk.report(draft)
    return desk


def anneal(desk):
    """Against a clock that ticks when it is read, so that the result is the same on any machine."""
    annealer = Annealer(desk.traits, desk.held, 1, desk.change_penalty)
    *_, draft = annealer.cool(desk.best_draft(), 100, STRICT, count().__next__, moves=400)
    return annealer, desk.report(draft)


@cache
def tiny(seed, features=None):
    plant = random_plant(seed, 2, 1 + seed % 2, 2, features, most=3)
    return plant, brute_force(plant)
