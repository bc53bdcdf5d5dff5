"""The ways to schedule jobs. Light to import: each worker loads what it needs in its process."""

from functools import partial

from solver.channel import Channel, Worker
from solver.flow.evaluate import no_route
from solver.flow.plan import FlowPlan
from solver.flow.problem import Shop, flow_shop
from solver.messages import InputError, Message
from solver.plant import Plant
from solver.result import Options

METHODS = {
    "auto": Message("A schedule at once, then search, with a proven bound"),
    "mip": Message("Miranda Lugo and Teixeira's model, for up to about nine jobs"),
}
LARGEST_MODEL = 200_000  # Arcs. More take minutes and gigabytes to build.


def model_size(shop: Shop) -> int:
    """The number of arcs between jobs on machines in the precedence model."""
    return int((shop.able.sum(axis=0) ** 2).sum())


def workers(plant: Plant, options: Options, start: FlowPlan | None) -> list[Worker]:
    shop = flow_shop(plant)
    if not plant.stages:
        raise InputError(Message("Scheduling jobs needs the Stages sheet, in flow order."))
    if causes := [no_route(shop, job) for job, route in enumerate(shop.routes) if not route]:
        raise InputError(causes)
    if options.method == "mip":
        if options.repair:
            raise InputError(Message("'{method}' cannot repair a plan. Use 'auto'.", method="mip"))
        if (size := model_size(shop)) > LARGEST_MODEL:
            message = Message(
                "This shop is too large for 'mip': it would have {size} yes-or-no choices. "
                "Use 'auto'.",
                size=size,
            )
            raise InputError(message)
        return [_mip]
    return [partial(_auto, rank) for rank in range(1 if options.repair else options.threads)]


def _auto(rank: int, channel: Channel) -> None:
    from solver.flow.search.auto import work

    work(channel, rank)


def _mip(channel: Channel) -> None:
    from solver.flow.model import work

    work(channel)
