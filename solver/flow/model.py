"""Miranda Lugo and Teixeira's precedence model. Numbers in brackets are their equations.

It departs from the paper where the rules allow more: jobs skip stages and have releases, a first
setup waits for its machine's release, and a job may pass a full buffer by. A buffer's slots are
still machines that take no time, but they share one set of arcs, since they are all alike.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise, permutations
from typing import Any

import mip
import numpy as np

from solver import backend
from solver.channel import Channel
from solver.flow.bounds import in_whole_minutes, round_up
from solver.flow.first_schedule import first_schedule
from solver.flow.plan import FlowPlan, Operation
from solver.flow.problem import Shop, flow_shop
from solver.flow.retime import makespan, pinned_steps, retime, slipped
from solver.flow.timing import DeadlockError, Step
from solver.messages import Finding, Message

START = -1  # The paper's job 0, which comes before the first job on every machine.
REPORTING_SECONDS = 0.3


class PrecedenceModel:
    """Admits every schedule that holds the pins and ends by `horizon`, which is the paper's B."""

    def __init__(
        self, model: mip.Model, shop: Shop, pinned: Mapping[Step, Operation], horizon: float
    ) -> None:
        self.model, self.shop, self.pinned, self.horizon = model, shop, pinned, horizon
        self.steps = [(job, stage) for job, route in enumerate(shop.routes) for stage in route]
        self.start = {step: self._time("start", step) for step in self.steps}  # C less p
        self.leave = {step: self._time("leave", step) for step in self.steps}  # d
        self.follows: dict[tuple[int, int, int], Any] = {}  # X, by machine, job before and job.
        self.runs_on: dict[Step, dict[int, Any]] = {step: {} for step in self.steps}
        self.attended = {step: mip.LinExpr() for step in self.steps}
        self.makespan = model.add_var("makespan", ub=horizon)
        model.objective = self.makespan  # (3.1)
        for machine in np.flatnonzero(shop.able.any(axis=0)).tolist():
            self._sequence(machine)
        self._one_machine_each()
        self._buffers(self._routes())
        self._pins()

    def plan(self, value: Callable[[Any], float]) -> FlowPlan:
        """The solution's order, re-timed to shed its slack and the solver's rounding."""
        shop, operations = self.shop, []
        before = {
            (job, shop.stage[machine]): (machine, ahead)
            for (machine, ahead, job), arc in self.follows.items()
            if value(arc) > 0.5
        }

        def place(step: Step) -> tuple[float, int]:
            ahead, depth = before[step][1], 0  # Breaks ties among jobs that take no time.
            while ahead != START and depth < len(shop.routes):
                ahead, depth = before[ahead, step[1]][1], depth + 1
            return round(value(self.start[step]), 4), depth

        queues: dict[int, list[int]] = {}
        for step in sorted(self.steps, key=place):
            job, machine = step[0], before[step][0]
            queues.setdefault(machine, []).append(job)
            start = self.pinned[step].start if step in self.pinned else value(self.start[step])
            end = start + float(shop.minutes[job, machine])
            names = shop.plant.jobs[job].name, shop.plant.machines[machine].name
            leave = max(end, value(self.leave[step]))
            operations.append(Operation(*names, start, end, leave, step in self.pinned))
        found, pins = FlowPlan(tuple(operations)), {s: o.start for s, o in self.pinned.items()}
        try:
            tidy = retime(shop, queues, pins, found)
        except DeadlockError:
            return found
        as_good = makespan(tidy) <= makespan(found) + 1e-3 and not slipped(shop, tidy, pins)
        return tidy if as_good else found

    def _time(self, name: str, step: Step) -> Any:
        return self.model.add_var(f"{name}_{step[0]}_{step[1]}", ub=self.horizon)

    def _end(self, step: Step) -> Any:
        times = self.shop.minutes[step[0]].tolist()
        return self.start[step] + mip.xsum(times[m] * on for m, on in self.runs_on[step].items())

    def _sequence(self, machine: int) -> None:
        shop, model, stage = self.shop, self.model, self.shop.stage[machine]
        jobs = np.flatnonzero(shop.able[:, machine]).tolist()
        items = np.array([shop.item[job] for job in jobs])
        for ahead in [START, *jobs]:
            before = shop.initial[machine] if ahead == START else shop.item[ahead]
            setups, attended = (times.tolist() for times in shop.setups(machine, before, items))
            for job, setup, waits in zip(jobs, setups, attended, strict=True):
                if job == ahead:
                    continue
                arc = model.add_var(f"follows_{machine}_{ahead + 1}_{job + 1}", var_type=mip.BINARY)
                self.follows[machine, ahead, job] = arc
                self.attended[job, stage].add_var(arc, waits)
                start = self.start[job, stage]
                if ahead == START:  # (3.8)
                    model += start >= (shop.available[machine] + setup) * arc
                else:  # (3.9)
                    lifted = (self.horizon + setup) * (1 - arc)
                    model += start + lifted >= self.leave[ahead, stage] + setup
        model += mip.xsum(self.follows[machine, START, job] for job in jobs) <= 1  # (3.6)
        for job in jobs:
            others = [other for other in jobs if other != job]
            on = mip.xsum(self.follows[machine, ahead, job] for ahead in [START, *others])
            self.runs_on[job, stage][machine] = on
            model += mip.xsum(self.follows[machine, job, k] for k in others) <= on  # (3.3), (3.4)
            for other in others:
                if other > job:  # (3.5)
                    pair = self.follows[machine, job, other], self.follows[machine, other, job]
                    model += mip.xsum(pair) <= 1

    def _one_machine_each(self) -> None:
        for step in self.steps:
            self.model += mip.xsum(self.runs_on[step].values()) == 1  # (3.2)
            self.model += self.leave[step] >= self._end(step)  # (3.12)

    def _routes(self) -> dict[Step, Any]:
        """Returns when each job sets off from each stage but its last."""
        shop, sets_off = self.shop, {}
        for job, route in enumerate(shop.routes):
            arrives = {at: self.start[job, at] - self.attended[job, at] for at in route}
            self.model += arrives[route[0]] >= shop.release[job]
            for here, there in pairwise(route):  # (3.10), (3.11)
                sets_off[job, here] = moment = self._time("sets_off", (job, here))
                self.model += moment == arrives[there] - shop.transport[here]
                self.model += self.leave[job, here] <= moment
            self.model += self.leave[job, route[-1]] == self._end((job, route[-1]))  # (3.13)
            self.model += self.makespan >= self.leave[job, route[-1]]  # (3.14)
        return sets_off

    def _buffers(self, sets_off: Mapping[Step, Any]) -> None:
        model = self.model
        for stage, slots in enumerate(self.shop.slots):
            steps = [step for step in sets_off if step[1] == stage]
            if slots == 0:
                for step in steps:
                    model += self.leave[step] == sets_off[step]
            elif slots < math.inf:
                opens = {step: model.add_var(var_type=mip.BINARY) for step in steps}
                hands = {
                    pair: model.add_var(var_type=mip.BINARY) for pair in permutations(steps, 2)
                }
                model += mip.xsum(opens.values()) <= slots
                for (a, b), arc in hands.items():
                    model += self.leave[b] + self.horizon * (1 - arc) >= sets_off[a]
                for step in steps:
                    waits = opens[step] + mip.xsum(hands[a, step] for a in steps if a != step)
                    model += waits <= 1
                    model += mip.xsum(hands[step, b] for b in steps if b != step) <= waits
                    model += sets_off[step] - self.leave[step] <= self.horizon * waits

    def _pins(self) -> None:
        for step, operation in self.pinned.items():
            self.model += self.start[step] == operation.start
            self.model += self.runs_on[step][self.shop.machine_at[operation.machine]] == 1


def work(channel: Channel) -> None:
    """Method mip: the model on its own. A first schedule only sizes its horizon."""
    shop = flow_shop(channel.plant)
    pinned = pinned_steps(shop, channel.start)
    channel.phase(Message("Building the model"))
    horizon = makespan(first_schedule(shop))
    if pinned:
        longest = np.where(shop.able, shop.minutes, 0.0).sum() + shop.visits.sum() * (
            max(shop.changeovers.minutes.max(), shop.usual_setup.max()) + max(shop.transport)
        )
        horizon += max(operation.start for operation in pinned.values()) + float(longest)
    if _solve(channel, pinned, horizon, math.inf, channel.seconds_left()).infeasible:
        names = ", ".join(dict.fromkeys(operation.job for operation in pinned.values()))
        message = Message("The pins on {jobs} cannot all hold. Unpin some of them.", jobs=names)
        channel.note(Finding(message, "warning"))


def improve_or_prove(channel: Channel, pinned: Mapping[Step, Operation], seconds: float) -> None:
    """Look only for schedules that beat the best, so that finding none proves it optimal."""
    best = channel.best.objective
    step = 1.0 if best >= 1 and in_whole_minutes(flow_shop(channel.plant), pinned) else 0.0
    horizon = math.ceil(best - 1e-6) - step if step else best
    if _solve(channel, pinned, horizon, horizon + step, seconds).infeasible:
        channel.prove_bound(horizon + step)


def _solve(
    channel: Channel, pinned: Mapping[Step, Operation], horizon: float, cap: float, seconds: float
) -> backend.Outcome:
    shop, options = flow_shop(channel.plant), channel.options
    threads = options.threads if options.method == "mip" else 1
    model = backend.new_model(options.backend, options.seed, threads)
    # Multiplied by the horizon, the usual tolerance would let operations overlap.
    backend.set_highs_options(model, mip_feasibility_tolerance=1e-8)
    precedence = PrecedenceModel(model, shop, pinned, horizon)
    if options.method == "mip":
        if options.model_file is not None:
            backend.save_model(model, options.model_file)
        channel.phase(Message("Solving the model"))

    def found(values: Sequence[float]) -> None:
        channel.report(precedence.plan(lambda variable: values[variable.idx]))

    def proved(bound: float) -> None:
        channel.prove_bound(min(round_up(shop, pinned, bound), cap))

    seconds = min(seconds, channel.seconds_left() - REPORTING_SECONDS)
    outcome = backend.optimise(model, seconds, on_solution=found, on_bound=proved)
    if outcome.solved:
        found([variable.x for variable in model.vars])
    if outcome.bound is not None:
        proved(outcome.bound)
    return outcome
