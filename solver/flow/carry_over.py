"""What of a flow schedule still applies after the plant's data has changed."""

from solver.flow.edits import close_gaps
from solver.flow.evaluate import evaluate, place_operations
from solver.flow.plan import FlowPlan
from solver.flow.problem import flow_shop
from solver.flow.retime import pins_of, slipped
from solver.flow.timing import DeadlockError
from solver.messages import Message
from solver.plant import Plant


def carry_over(plant: Plant, plan: FlowPlan) -> tuple[FlowPlan, list[Message]]:
    """Drop what the shop can no longer do, and re-time the rest if its times no longer fit."""
    shop = flow_shop(plant)
    places, findings = place_operations(shop, plan)
    notes = list(dict.fromkeys(finding.message for finding in findings))
    kept = FlowPlan(tuple(plan.operations[entry] for entry in sorted(places.values())))
    faults = evaluate(plant, kept).findings
    if not any(fault.severity == "broken" and fault.entry is not None for fault in faults):
        return kept, notes
    try:
        retimed = close_gaps(plant, kept)
    except DeadlockError as error:
        return kept, [*notes, *error.causes]
    if slipped(shop, retimed, pins_of(shop, kept)):
        message = Message("The pins no longer hold in this order. Optimise to find one that fits.")
        return kept, [*notes, message]
    return retimed, [
        *notes,
        Message("The schedule keeps its order, with new times to fit the data."),
    ]
