"""The planner's changes, each a pure function from schedule to schedule.

One that cannot be made raises InputError with the reason.
"""

from collections.abc import Collection
from dataclasses import replace

from solver.flow.evaluate import cannot_make, place_operations
from solver.flow.plan import FlowPlan
from solver.flow.problem import Shop, flow_shop
from solver.flow.retime import by_step, pins_of, queues_of, retime, slipped
from solver.flow.timing import Queues
from solver.messages import InputError, Message
from solver.plant import Plant


def move_operation(
    plant: Plant, plan: FlowPlan, entry: int, machine: str, moment: float
) -> FlowPlan:
    """Put an operation on a machine, after those that are half done at `moment`."""
    shop = flow_shop(plant)
    job, stage, target = _destination(shop, plan, entry, machine)
    steps, queues = by_step(shop, plan), queues_of(shop, plan)
    queues[shop.machine_at[plan.operations[entry].machine]].remove(job)
    ahead = sum(steps[j, stage].start + steps[j, stage].end < 2 * moment for j in queues[target])
    queues[target].insert(ahead, job)
    return _retimed(shop, plan, queues, {(job, stage)})


def move_job(plant: Plant, plan: FlowPlan, entry: int, machine: str, moment: float) -> FlowPlan:
    """Move an operation as `move_operation` does, and the rest of its job along with it."""
    shop = flow_shop(plant)
    job, stage, target = _destination(shop, plan, entry, machine)
    steps, queues = by_step(shop, plan), queues_of(shop, plan)
    # A job that skips the stage is placed by the nearest one that it visits.
    nearest_last = sorted(steps, key=lambda step: -abs(step[1] - stage))
    middle = {step[0]: (steps[step].start + steps[step].end) / 2 for step in nearest_last}
    own = [step for step in steps if step[0] == job]
    for step in own:
        source = shop.machine_at[steps[step].machine]
        queues[source].remove(job)
        queue = queues[target if step[1] == stage else source]
        queue.insert(sum(middle[other] < moment for other in queue), job)
    return _retimed(shop, plan, queues, own)


def set_pinned(plan: FlowPlan, entries: Collection[int], pinned: bool) -> FlowPlan:
    return FlowPlan(
        tuple(
            replace(operation, pinned=pinned) if entry in entries else operation
            for entry, operation in enumerate(plan.operations)
        )
    )


def close_gaps(plant: Plant, plan: FlowPlan) -> FlowPlan:
    """Keep the order, and start everything that is not pinned as early as it can."""
    shop = flow_shop(plant)
    return _in_order_of(plan, shop, retime(shop, queues_of(shop, plan), pins_of(shop, plan), plan))


def _destination(shop: Shop, plan: FlowPlan, entry: int, machine: str) -> tuple[int, int, int]:
    operation = plan.operations[entry]
    job, target = shop.job_at[operation.job], shop.machine_at[machine]
    stage = shop.stage[shop.machine_at[operation.machine]]
    if shop.stage[target] != stage:
        name = shop.plant.stages[stage].name
        raise InputError(Message("{machine} is not in {stage}.", machine=machine, stage=name))
    if not shop.able[job, target]:
        raise InputError(cannot_make(shop, job, target))
    return job, stage, target


def _retimed(
    shop: Shop, plan: FlowPlan, queues: Queues, moved: Collection[tuple[int, int]]
) -> FlowPlan:
    """A moved operation takes its pin with it. Any other pin must hold."""
    if queues == queues_of(shop, plan):
        return plan
    pins = {step: start for step, start in pins_of(shop, plan).items() if step not in moved}
    retimed = retime(shop, queues, pins, plan)
    for (job, stage), minutes in slipped(shop, retimed, pins).items():
        raise InputError(
            Message(
                "{job} is pinned at {stage} and would start {minutes} min later. Unpin it first.",
                job=shop.plant.jobs[job].name,
                stage=shop.plant.stages[stage].name,
                minutes=minutes,
            )
        )
    return _in_order_of(plan, shop, retimed)


def _in_order_of(plan: FlowPlan, shop: Shop, retimed: FlowPlan) -> FlowPlan:
    """Entries keep their positions and pins, so that a selection outlives the edit."""
    steps, operations = by_step(shop, retimed), list(plan.operations)
    for step, entry in place_operations(shop, plan)[0].items():
        new = steps[step]
        operations[entry] = replace(new, pinned=True) if operations[entry].pinned else new
    return FlowPlan(tuple(operations))
