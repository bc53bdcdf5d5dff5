"""Running one of the papers' models within the worker's time, and passing on what it finds."""

import time
from collections.abc import Callable
from typing import TypeVar

import mip

from solver.backend import Outcome, optimise, save_model
from solver.channel import Channel
from solver.lots.models.formulation import Formulation, Values
from solver.lots.problem import LotsProblem, lots_problem
from solver.messages import Finding, Message
from solver.result import Options

F = TypeVar("F", bound=Formulation)


def seconds_to_use(channel: Channel) -> float:
    """The solvers overrun, and only HiGHS shows its plans before it returns."""
    share = 0.02 if channel.options.backend == "highs" else 0.08
    return max(0.0, channel.seconds_left() - share * channel.options.time_limit - 0.2)


def build_and_save(channel: Channel, build: Callable[[LotsProblem, Options], F]) -> F:
    """The formulation, saved to the model file if there is one."""
    options = channel.options
    formulation = build(lots_problem(channel.plant), options)
    if options.model_file is not None:
        save_model(formulation.model, options.model_file)
    return formulation


def solution(model: mip.Model) -> Values:
    return [variable.x for variable in model.vars]


def solve_whole(channel: Channel, formulation: Formulation) -> Outcome:
    """Minimise the cost, with a bound if the model's bound is true of the full rules."""
    channel.phase(Message("Solving the model"))
    exact = formulation.allows_every_plan()
    return search(channel, formulation, 1.0, channel.prove_bound if exact else None)


def solve_short(channel: Channel, formulation: Formulation) -> None:
    """The fewest units short and then the lowest cost, for a model that may fall short."""
    model, short = formulation.model, mip.xsum(formulation.stocks.short)
    exact = formulation.allows_every_plan()
    channel.phase(Message("Demand cannot be met: finding the smallest shortage"))
    cost, model.objective = model.objective, short
    outcome = search(channel, formulation, 0.5, channel.prove_shortage if exact else None)
    if outcome.infeasible:
        note_overfull_stores(channel)
    if not outcome.solved:
        return
    if not exact:
        message = Message("More micro-periods, or the method 'auto', may reduce the shortage.")
        channel.note(Finding(message, "warning"))
    model += short <= model.objective_value + 1e-7
    model.objective = cost
    search(channel, formulation, 1.0)


def note_overfull_stores(channel: Channel) -> None:
    """Where making nothing is allowed, only this leaves a model without any solution."""
    message = Message("The opening stock does not fit the stores. Check their sizes in Settings.")
    channel.note(Finding(message, "warning"))


def search(
    channel: Channel,
    formulation: Formulation,
    share: float,
    on_bound: Callable[[float], None] | None = None,
) -> Outcome:
    """Solve for a share of the time that is left, and report each plan."""
    model = formulation.model
    deadline = time.monotonic() + share * seconds_to_use(channel)

    def report(values: Values) -> None:
        channel.report(formulation.plan(values))

    # CBC is silent until it returns, so a short first round gives Stop a plan to keep.
    for part in (0.15, 1.0) if channel.options.backend == "cbc" else (1.0,):
        seconds = part * (deadline - time.monotonic())
        outcome = optimise(model, seconds, on_solution=report, on_bound=on_bound)
        if outcome.solved:
            values = solution(model)
            report(values)
        if outcome.bound is not None and on_bound:
            on_bound(outcome.bound)
        if outcome.optimal or outcome.infeasible:
            break
        if outcome.solved and part < 1:
            model.start = [(v, values[v.idx]) for v in model.vars if v.var_type != mip.CONTINUOUS]
    return outcome
