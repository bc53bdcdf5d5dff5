"""The one judge of a pull policy. The same policy always gets the same figures."""

import math
from collections.abc import Iterator

import numpy as np

from solver.messages import Finding, Message
from solver.plant import Plant
from solver.pull.evaluation import PullEvaluation, Service
from solver.pull.plan import PRIORITY, RULES, ItemPolicy, PullPlan
from solver.pull.problem import TOLERANCE, PullProblem, pull_problem
from solver.pull.simulation.load import settles

SMALLEST_LOT = 0.01
LARGEST_QUANTITY = 1e12
NEVER_SHORT = Service(level=1.0, low=1.0, high=1.0, fill_rate=1.0, needed_point=0)


def evaluate(plant: Plant, plan: PullPlan) -> PullEvaluation:
    problem = pull_problem(plant)
    rows = policies(problem, plan)
    objective = sum(problem.holding_of[row.item] * row.maximum_stock for row in rows)
    findings = [*map(Finding, problem.faults), *_check_form(problem, plan)]
    service = dict.fromkeys(problem.dormant, NEVER_SHORT)
    if problem.faults or not 0 < plan.pitch < math.inf or plan.rule not in RULES:
        return PullEvaluation(
            plan=plan, objective=objective, findings=tuple(findings), service=service
        )

    made = produced(problem, plan)
    index = [problem.position[row.item] for row in made]
    lots_a_minute = problem.demand[index] / [row.lot_size for row in made] / problem.minutes_per_day
    load = float(lots_a_minute.sum() * plan.pitch)
    measurable = _measurable(problem, plan, made)
    if len(measurable) < len(made):
        findings.append(_overload(problem, load))
    service |= _simulate(problem, plan, measurable)
    for row in made:
        findings += _check_lot(problem, plan.pitch, row)
    for row in measurable:
        findings += _check_service(problem, row, service.get(row.item))
    return PullEvaluation(
        plan=plan,
        objective=objective,
        findings=(*findings, *_check_dormant(problem, plan), *problem.warnings),
        service=service,
        running=problem.running,
        setup=float(lots_a_minute @ problem.setup_minutes[index]),
        load=load,
    )


def policies(problem: PullProblem, plan: PullPlan) -> list[ItemPolicy]:
    """The plan's rows that count: the first for each item of Pull, if its numbers can be used."""
    first: dict[str, ItemPolicy] = {}
    for row in plan.items:
        first.setdefault(row.item, row)
    return [row for row in first.values() if row.item in problem.holding_of and _usable(row)]


def produced(problem: PullProblem, plan: PullPlan) -> list[ItemPolicy]:
    """Those that have demand and a lot, in priority order."""
    rows = policies(problem, plan)
    return [row for row in rows if row.item in problem.position and row.lot_size >= SMALLEST_LOT]


def _usable(row: ItemPolicy) -> bool:
    return 0 <= row.lot_size <= LARGEST_QUANTITY and abs(row.reorder_point) <= LARGEST_QUANTITY


def _check_form(problem: PullProblem, plan: PullPlan) -> Iterator[Finding]:
    if not 0 < plan.pitch < math.inf:
        yield Finding(Message("The pitch must be a number of minutes above 0."))
    if plan.rule not in RULES:
        yield Finding(
            Message("There is no rule '{rule}'. Use priority or first-stockout.", rule=plan.rule)
        )
    seen = set()
    for row in plan.items:
        if row.item not in problem.holding_of:
            yield Finding(Message("{item} is not in the Pull sheet.", item=row.item), item=row.item)
        elif row.item in seen:
            yield Finding(Message("{item} is in the policy twice.", item=row.item), item=row.item)
        elif not _usable(row):
            message = Message(
                "The lot size or reorder point of {item} is out of range.", item=row.item
            )
            yield Finding(message, item=row.item)
        seen.add(row.item)
    made = {row.item for row in produced(problem, plan)}
    for item in problem.items:
        if item not in made:
            message = Message("{item} has demand but no lot size. Set one, or optimise.", item=item)
            yield Finding(message, item=item)


def _measurable(problem: PullProblem, plan: PullPlan, made: list[ItemPolicy]) -> list[ItemPolicy]:
    """Under a fixed priority, an overload starves the last items and leaves the rest alone."""
    rate = problem.demand_per_pitch(plan.pitch)[[problem.position[row.item] for row in made]]
    lots = np.array([row.lot_size for row in made], float)
    count = len(made)
    while count and not settles(rate[:count], lots[:count]):
        count = count - 1 if plan.rule == PRIORITY else 0
    return made[:count]


def _simulate(problem: PullProblem, plan: PullPlan, rows: list[ItemPolicy]) -> dict[str, Service]:
    from solver.pull.simulation.long_run import long_run  # Loads the compiler.

    if not rows:
        return {}
    index = [problem.position[row.item] for row in rows]
    points = np.array([row.reorder_point for row in rows], float)
    samples = long_run(
        problem.demand_per_pitch(plan.pitch)[index],
        np.array([row.lot_size for row in rows], float),
        None if plan.rule == PRIORITY else points,
    )
    service = {}
    for row, sample, target in zip(rows, samples, problem.target[index], strict=True):
        if sample.orders:
            point = math.floor(row.reorder_point)
            service[row.item] = Service(
                sample.level(point),
                *sample.interval(point),
                fill_rate=sample.fill_rate(point, row.lot_size),
                needed_point=math.ceil(sample.point_for(target, confirmed=True)),
            )
    return service


def _overload(problem: PullProblem, load: float) -> Finding:
    if problem.running >= 1:
        message = Message(
            "{machine} cannot keep up at any pitch. Before any setup, demand needs {needed} min "
            "a day and there are {minutes}: {over} min, or {percent}%, too much. "
            "Add working time or lower the demand.",
            machine=problem.machine,
            needed=problem.running * problem.minutes_per_day,
            minutes=problem.minutes_per_day,
            over=(problem.running - 1) * problem.minutes_per_day,
            percent=round(100 * (problem.running - 1), 1),
        )
        return Finding(message, "short", machine=problem.machine)
    if load >= 1:
        template = (
            "{machine} cannot keep up: these lots need {percent}% of its pitches. "
            "Make the lots larger, with a longer pitch if they no longer fit."
        )
    else:
        template = (
            "These lots need {percent}% of the pitches of {machine}, too near full to confirm "
            "any service level. Make the lots larger, with a longer pitch if they no longer fit."
        )
    message = Message(template, machine=problem.machine, percent=100 * load)
    return Finding(message, machine=problem.machine)


def _check_lot(problem: PullProblem, pitch: float, row: ItemPolicy) -> Iterator[Finding]:
    index, item, lot = problem.position[row.item], row.item, row.lot_size
    minutes = problem.setup_minutes[index] + lot * problem.unit_minutes[index]
    if minutes > pitch + TOLERANCE:
        message = Message(
            "A lot of {item} takes {minutes} min with its setup, {over} min more than the pitch.",
            item=item,
            minutes=minutes,
            over=minutes - pitch,
        )
        yield Finding(message, item=item)
    if problem.whole_units and lot != round(lot):
        yield Finding(Message("The lot of {item} is not whole units.", item=item), item=item)
    if not problem.min_lot[index] - TOLERANCE <= lot <= problem.max_lot[index] + TOLERANCE:
        message = Message("The lot of {item} is outside its Min lot and Max lot.", item=item)
        yield Finding(message, "warning", item=item)


def _check_service(
    problem: PullProblem, row: ItemPolicy, service: Service | None
) -> Iterator[Finding]:
    target = problem.target[problem.position[row.item]]
    if service is None:
        message = Message(
            "{item} is ordered too rarely to measure its service under this rule. "
            "Use a fixed priority.",
            item=row.item,
        )
        yield Finding(message, item=row.item)
    elif service.level < target:
        message = Message(
            "{item} is served {level}%, not {target}%. Raise its reorder point to {point}.",
            item=row.item,
            level=_percent_below(service.level, target),
            target=100 * target,
            point=service.needed_point,
        )
        yield Finding(message, item=row.item)
    elif service.low < target:
        message = Message(
            "{item} is too near {target}% to be sure of it. Raise its reorder point to {point}.",
            item=row.item,
            target=100 * target,
            point=max(service.needed_point, row.reorder_point + 1),
        )
        yield Finding(message, "warning", item=row.item)


def _percent_below(level: float, target: float) -> float:
    """Rounded as the tables show it, unless a miss would then read as the target."""
    percent = round(100 * level, 1)
    return percent if percent < round(100 * target, 2) else math.floor(1e4 * level) / 100


def _check_dormant(problem: PullProblem, plan: PullPlan) -> Iterator[Finding]:
    for item, setup in problem.dormant.items():
        if abs(setup - plan.pitch) < 0.01:
            message = Message(
                "{item} has no demand, but its setup keeps the pitch at {minutes} min. "
                "Take it out of Pull to allow a shorter one.",
                item=item,
                minutes=setup,
            )
            yield Finding(message, "warning", item=item)
