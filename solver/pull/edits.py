"""The planner's changes to a policy, as pure functions. The evaluator flags what they break."""

from dataclasses import replace
from typing import Any

from solver.plant import Plant
from solver.pull.evaluation import PullEvaluation
from solver.pull.plan import PullPlan
from solver.pull.problem import pull_problem


def change_item(plan: PullPlan, item: str, **changes: Any) -> PullPlan:
    """Set an item's `lot_size`, `reorder_point`, `lot_pinned` or `point_pinned`."""
    rows = (replace(row, **changes) if row.item == item else row for row in plan.items)
    return replace(plan, items=tuple(rows))


def set_pitch(plant: Plant, plan: PullPlan, pitch: float) -> PullPlan:
    """Lots that no longer fit shrink, unless they are pinned. Lots that were full stay full."""
    problem = pull_problem(plant)
    was_full, full = problem.full_lots(plan.pitch), problem.full_lots(pitch)
    rows = []
    for row in plan.items:
        index = problem.position.get(row.item)
        if index is not None and not row.lot_pinned:
            lot = full[index] if row.lot_size >= was_full[index] - 0.01 else row.lot_size
            lot = min(lot, full[index], max(problem.max_lot[index], row.lot_size))
            row = replace(row, lot_size=max(1.0, float(lot)))
        rows.append(row)
    return replace(plan, pitch=pitch, items=tuple(rows))


def set_priority(plan: PullPlan, item: str, rank: int) -> PullPlan:
    """Move an item to a place in the order; 0 is the first."""
    others = [row for row in plan.items if row.item != item]
    moved = [row for row in plan.items if row.item == item]
    rank = max(0, rank)
    return replace(plan, items=(*others[:rank], *moved, *others[rank:]))


def fit_reorder_points(evaluation: PullEvaluation, lower: bool = True) -> PullPlan:
    """Give each unpinned item the reorder point that it needs; without `lower`, only raise."""
    rows = []
    for row in evaluation.plan.items:
        service = evaluation.service.get(row.item)
        if service and not row.point_pinned and (lower or service.needed_point > row.reorder_point):
            row = replace(row, reorder_point=service.needed_point)
        rows.append(row)
    return replace(evaluation.plan, items=tuple(rows))


def set_stock(plant: Plant, stock: dict[str, float]) -> Plant:
    """Record today's stock, which is the Initial stock of Items."""
    items = (replace(i, initial_stock=stock.get(i.name, i.initial_stock)) for i in plant.items)
    return replace(plant, items=tuple(items))
