"""The papers' methods by name. Light to import: python-mip loads only in the worker's process."""

from solver.channel import Channel, Worker
from solver.lots.models.scope import beyond
from solver.lots.plan import LotPlan
from solver.messages import InputError, Message
from solver.plant import Plant
from solver.result import Options

METHODS = {
    "classic": Message("Toledo's model: parallel machines, a fresh setup in every period"),
    "shortest-path": Message("Jans's model: the same problem, as paths through the periods"),
    "glsp": Message("Lots in sequence, with test cells and stores (GLSP)"),
    "p2smm": Message("Tanks and lines as two stages that wait for each other (P2SMM)"),
    "r1": Message("Tanks and lines as one stage (R1)"),
    "r2": Message("Tanks and lines as one stage, with tighter changeovers (R2)"),
    "relax-and-fix": Message("Settles one period, or one machine's period, at a time"),
    "relaxation": Message("Plans the lines alone, then fits the tanks to that"),
}


def workers(plant: Plant, options: Options, start: LotPlan | None) -> list[Worker]:
    """Raises InputError with everything that the method cannot take."""
    causes = _option_faults(options) + [
        Message(
            "The method '{method}' cannot express {feature}. Use 'auto'.",
            method=options.method,
            feature=feature,
        )
        for feature in beyond(options.method, plant) + _held(options, start)
    ]
    if causes:
        raise InputError(causes)
    return [_work]


def _option_faults(options: Options) -> list[Message]:
    faults = []
    if options.micro_periods is not None and options.micro_periods < 1:
        faults.append(Message("The number of micro-periods must be at least 1."))
    if options.fix_by not in ("period", "machine-period"):
        faults.append(Message("Relax-and-fix steps by 'period' or by 'machine-period'."))
    return faults


def _held(options: Options, start: LotPlan | None) -> list[Message]:
    """The papers plan from nothing, so they hold no part of an earlier plan."""
    if start is None:
        return []
    held = [
        (any(lot.pinned for lot in start.lots), Message("pinned lots")),
        (any(load.pinned for load in start.tests), Message("pinned test loads")),
        (start.frozen_through is not None, Message("frozen periods")),
        (options.repair, Message("a repair that changes few lots")),
    ]
    return [name for present, name in held if present]


def _work(channel: Channel) -> None:
    from solver.lots.models.run import run

    run(channel)
