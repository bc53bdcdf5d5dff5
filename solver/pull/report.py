"""A pull policy as figures and tables."""

from solver.messages import Message
from solver.plant import Plant
from solver.pull.dispatch import make_next, todays_stock
from solver.pull.evaluate import policies
from solver.pull.evaluation import PullEvaluation
from solver.pull.plan import FIRST_STOCKOUT, PRIORITY, ItemPolicy, PullPlan
from solver.pull.problem import PullProblem, pull_problem
from solver.report import Cell, Figure, Heading, Table

OBJECTIVE = Message("Cost of maximum stock")
RULE_NAMES = {PRIORITY: Message("Fixed priority"), FIRST_STOCKOUT: Message("First to run out")}

POLICY_HEADINGS = {
    "priority": Heading(Message("Priority"), "count"),
    "item": Heading(Message("Item"), field="item"),
    "demand": Heading(Message("Demand per day"), "number"),
    "lot_size": Heading(Message("Lot size"), "number", "lot_size"),
    "reorder_point": Heading(Message("Reorder point"), "count", "reorder_point"),
    "maximum_stock": Heading(Message("Maximum stock"), "number"),
    "cover": Heading(Message("Days of cover"), "number"),
    "target": Heading(Message("Service wanted"), "percent"),
    "level": Heading(Message("Service"), "percent"),
    "low": Heading(Message("Service at least"), "percent"),
    "high": Heading(Message("Service at most"), "percent"),
    "fill_rate": Heading(Message("Fill rate"), "percent"),
    "cost": Heading(Message("Cost"), "cost"),
}


def figures(plant: Plant, evaluation: PullEvaluation) -> list[Figure]:
    problem, plan = pull_problem(plant), evaluation.plan
    service = [evaluation.service.get(item) for item in problem.items]
    levels = [own.level if own else 0.0 for own in service]
    filled = problem.demand @ [own.fill_rate if own else 0.0 for own in service]
    return [
        Figure(
            OBJECTIVE,
            evaluation.objective,
            "cost",
            hint=Message("Holding cost × (reorder point + lot size), over all items."),
        ),
        Figure(Message("Pitch"), plan.pitch, "minutes"),
        Figure(
            Message("Lowest service"),
            min(levels, default=1.0),
            "percent",
            hint=Message("The share of an item's lots that arrive before anyone waits for it."),
        ),
        Figure(
            Message("Fill rate"),
            float(filled / problem.demand.sum()) if problem.items else 1.0,
            "percent",
            hint=Message("The share of all units that are served straight from stock."),
        ),
        Figure(
            Message("Pitches used"),
            evaluation.load,
            "percent",
            hint=Message("The nearer this is to 100%, the longer orders wait."),
        ),
        Figure(
            Message("Maximum stock"),
            sum(row.maximum_stock for row in policies(problem, plan)),
            headline=False,
        ),
        Figure(Message("Rule"), RULE_NAMES.get(plan.rule, plan.rule), "text", headline=False),
        Figure(Message("Time running"), evaluation.running, "percent", headline=False),
        Figure(Message("Time in setup"), evaluation.setup, "percent", headline=False),
        Figure(Message("Time idle"), evaluation.idle, "percent", headline=False),
    ]


def tables(plant: Plant, evaluation: PullEvaluation) -> list[Table]:
    rows = tuple(
        tuple(cells.get(key) for key in POLICY_HEADINGS) for cells in policy(plant, evaluation)
    )
    headings = tuple(POLICY_HEADINGS.values())
    found = [Table(Message("Policy"), headings, rows, entries="items")]
    if any(todays_stock(plant).values()):
        found.append(next_table(plant, evaluation.plan))
    return found


def policy(plant: Plant, evaluation: PullEvaluation) -> list[dict[str, Cell]]:
    """For each item, those cells of POLICY_HEADINGS that it has."""
    problem = pull_problem(plant)
    rows = policies(problem, evaluation.plan)
    return [_policy_cells(problem, evaluation, rank, row) for rank, row in enumerate(rows, 1)]


def _policy_cells(
    problem: PullProblem, evaluation: PullEvaluation, rank: int, row: ItemPolicy
) -> dict[str, Cell]:
    cells: dict[str, Cell] = {
        "priority": rank if evaluation.plan.rule == PRIORITY else None,
        "item": row.item,
        "demand": 0.0,
        "lot_size": row.lot_size,
        "reorder_point": row.reorder_point,
        "maximum_stock": row.maximum_stock,
        "cost": problem.holding_of[row.item] * row.maximum_stock,
    }
    if (index := problem.position.get(row.item)) is not None:
        cells["demand"] = demand = float(problem.demand[index])
        cells["cover"] = round(row.maximum_stock / demand, 1)
        cells["target"] = float(problem.target[index])
        if own := evaluation.service.get(row.item):
            cells.update(level=own.level, low=own.low, high=own.high, fill_rate=own.fill_rate)
    return cells


def next_table(plant: Plant, plan: PullPlan) -> Table:
    headings = (
        Heading(Message("Turn"), "count"),
        Heading(Message("Item")),
        Heading(Message("Make"), "number"),
        Heading(Message("Stock"), "number"),
        Heading(Message("Reorder point"), "count"),
        Heading(Message("Days left"), "number"),
    )
    rows = tuple(
        (turn, lot.item, lot.quantity, lot.stock, lot.reorder_point, round(lot.days_left, 1))
        for turn, lot in enumerate(make_next(plant, plan), 1)
    )
    return Table(Message("Make next"), headings, rows, run_sheet=True)


def differences(
    before: PullPlan, after: PullPlan, plants: tuple[Plant, Plant] | None = None
) -> Table:
    old, new = _settings(before), _settings(after)
    rows = tuple(
        (*key, old.get(key), new.get(key)) for key in old | new if old.get(key) != new.get(key)
    )
    headings = (
        Heading(Message("Item")),
        Heading(Message("What")),
        Heading(Message("Before"), "number"),
        Heading(Message("After"), "number"),
    )
    return Table(Message("Differences"), headings, rows)


def _settings(plan: PullPlan) -> dict[tuple[Cell, Cell], Cell]:
    values: dict[tuple[Cell, Cell], Cell] = {
        (None, Message("Pitch")): plan.pitch,
        (None, Message("Rule")): RULE_NAMES.get(plan.rule, plan.rule),
    }
    for rank, row in enumerate(plan.items, 1):
        own = {"lot_size": row.lot_size, "reorder_point": row.reorder_point}
        if plan.rule == PRIORITY:
            own["priority"] = rank
        values |= {(row.item, POLICY_HEADINGS[key].label): value for key, value in own.items()}
    return values
