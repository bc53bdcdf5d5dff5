"""What of a pull policy still applies after the plant's data has changed."""

from dataclasses import replace

from solver.messages import Message
from solver.plant import Plant
from solver.pull.plan import ItemPolicy, PullPlan


def carry_over(plant: Plant, plan: PullPlan) -> tuple[PullPlan, list[Message]]:
    """Drop the items that have left Pull, and list new ones last, with no lot size yet."""
    names = dict.fromkeys(row.item for row in plant.pull)
    known = {row.item for row in plan.items}
    kept = [row for row in plan.items if row.item in names]
    added = [ItemPolicy(name, 0.0, 0) for name in names if name not in known]
    dropped = [
        Message("{item} is no longer in the Pull sheet, so its policy was dropped.", item=row.item)
        for row in plan.items
        if row.item not in names
    ]
    return replace(plan, items=(*kept, *added)), dropped
