"""Workers that misbehave on cue. They are here so that a spawned process can import them."""

import os
import time

from solver.messages import InputError, Message
from tests.solver.lots.one_line import plan_of

DEAR = plan_of(("W1", "A", 5), ("W1", "B", 0))
CHEAP = plan_of(("W1", "A", 5))


def reports_then_hangs(channel):
    channel.report(DEAR)
    time.sleep(600)


def reports_then_crashes(channel):
    channel.report(DEAR)
    os._exit(3)


def reports_then_raises(channel):
    channel.report(DEAR)
    raise ZeroDivisionError


def improves_on_anothers_plan_and_proves_it(channel):
    while channel.best is None:
        time.sleep(0.01)
    channel.prove_bound(channel.report(CHEAP).objective)
    time.sleep(600)


def claims_a_bound_above_its_plan(channel):
    channel.prove_bound(1000)
    channel.report(DEAR)


def refuses(channel):
    raise InputError(Message("Not with {what}.", what="tanks"))


def finds_nothing(channel):
    channel.prove_bound(7)
