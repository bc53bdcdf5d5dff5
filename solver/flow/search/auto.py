"""Method auto: a schedule at once, then a search in every process, and the model on small shops."""

import time
from dataclasses import replace

from solver.channel import Channel
from solver.flow.bounds import lower_bound
from solver.flow.first_schedule import first_schedule
from solver.flow.methods import model_size
from solver.flow.plan import FlowPlan
from solver.flow.problem import Shop, flow_shop
from solver.flow.retime import by_step, pinned_steps, pins_of, slipped
from solver.messages import Finding, Message

PROVABLE_SIZE = 500  # Beyond this many arcs the model seldom adds to the search or the bound.
PIN_SECONDS = 10.0


def work(channel: Channel, rank: int) -> None:
    """Worker 0 settles which pins hold and shares a first schedule; the others start from it."""
    shop = flow_shop(channel.plant)
    if rank == 0:
        _begin(channel, shop)
    while channel.best is None or not channel.best.valid:
        if not channel.seconds_left():
            return
        time.sleep(0.02)
    pinned = pinned_steps(shop, channel.best.plan)
    if rank == 0:
        channel.prove_bound(lower_bound(shop, pinned))
    if channel.options.repair or len(pinned) == shop.visits.sum():
        if rank == 0:
            channel.finish()
        return

    if rank == channel.options.threads - 1 and model_size(shop) <= PROVABLE_SIZE:
        from solver.flow.model import improve_or_prove

        improve_or_prove(channel, pinned, channel.seconds_left() * (0.8 if rank else 0.3))
    if rank == 0:
        channel.phase(Message("Getting the search ready"))
    from solver.flow.search.rounds import search

    search(channel, shop, pinned, rank)


def _begin(channel: Channel, shop: Shop) -> None:
    channel.phase(Message("Building a first schedule"))
    start, pins = channel.start, pins_of(shop, channel.start)
    if start is not None:
        usable = set(by_step(shop, start).values())
        for operation in start.operations:
            if operation.pinned and operation not in usable:
                message = Message(
                    "The pin on {job} at {machine} no longer applies to the data.",
                    job=operation.job,
                    machine=operation.machine,
                )
                channel.note(Finding(message, "warning", job=operation.job))
        if not channel.report(start).valid:
            plan = first_schedule(shop, start)
            channel.report(_settle_pins(channel, shop, plan) if slipped(shop, plan, pins) else plan)
    if start is None or not (pins or channel.options.repair):
        channel.report(first_schedule(shop))


def _settle_pins(channel: Channel, shop: Shop, plan: FlowPlan) -> FlowPlan:
    """Search for an order that holds the pins, then name and release those that still slip."""
    channel.phase(Message("Fitting the pins"))
    from solver.flow.search.rounds import fit_pins

    pins = pins_of(shop, channel.start)
    seconds = min(PIN_SECONDS, channel.seconds_left() / 4)
    plan = fit_pins(channel, shop, pinned_steps(shop, channel.start), plan, seconds)
    steps, released = by_step(shop, plan), set()
    for step, minutes in slipped(shop, plan, pins).items():
        operation = steps[step]
        released.add(operation)
        message = Message(
            "No order was found that holds the pin on {job} at {machine}: it would start "
            "{minutes} min later. It is no longer pinned.",
            job=operation.job,
            machine=operation.machine,
            minutes=minutes,
        )
        channel.note(Finding(message, "warning", machine=operation.machine, job=operation.job))
    return FlowPlan(
        tuple(replace(o, pinned=False) if o in released else o for o in plan.operations)
    )
