"""The chain of operations that decides the makespan."""

from solver.flow.evaluation import FlowEvaluation

SLACK = 1e-3  # Minutes. Less is rounding.


def critical_path(evaluation: FlowEvaluation) -> list[int]:
    """Plan entries from first to last, each of which holds up the next.

    It reaches back to an operation that waits only for a release, a pin or nothing at all.
    """
    operations = evaluation.plan.operations
    path: dict[int, None] = {}
    entry = max(evaluation.visits, key=lambda entry: operations[entry].end, default=None)
    while entry is not None and entry not in path:
        path[entry] = None
        entry = _held_up_by(evaluation, entry)
    return list(reversed(path))


def _held_up_by(evaluation: FlowEvaluation, entry: int) -> int | None:
    operations, visits = evaluation.plan.operations, evaluation.visits
    visit = visits[entry]
    source, ahead = visit.came_from, visit.ahead
    if source is not None and visits[source].sets_off <= operations[source].end + SLACK:
        return source
    if ahead is None or operations[ahead].leave < operations[entry].start - visit.setup - SLACK:
        return None
    leave = operations[ahead].leave
    if leave <= operations[ahead].end + SLACK:
        return ahead
    # The job ahead was blocked until it could set off, or until another job gave up a slot.
    for other in (visits[ahead], *visits.values()):
        if other.stage == visit.stage and abs(other.sets_off - leave) <= SLACK:
            return other.goes_to
    return None
