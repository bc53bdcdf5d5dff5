"""Learns which half-made moves are worth going on with.

Most chains of changes are hopeless after their first link, but which ones depends on the plant
and the temperature. Chains are sorted into situations, by length and by how much cost and penalty
they have added, and one goes on as often as its situation has lately repaid the work.
"""

from solver.compiled import lean_kernel
from solver.lots.auto.search.chance import uniform
from solver.lots.auto.search.layout import GRADES, NOW, SAVED, Search

OPENING = 0  # The situation before a move's first change, which the others are measured against.
MEMORY = 20_000  # Tries.
PERSISTENCE = 1.2  # A situation as fruitful as a fresh start has this chance, before the limits.
LEAST_CHANCE, MOST_CHANCE = 0.04, 0.9


@lean_kernel
def grade(rise: float) -> int:
    """0 for a fall, 1 for little change, then one more each time the rise trebles."""
    found, edge = int(rise > -1), 1.0
    for _ in range(GRADES - 2):
        found, edge = found + (rise > edge), 3 * edge
    return found


@lean_kernel
def situation(s: Search, changes: int, temperature: float) -> int:
    """Rises are measured in temperatures."""
    now, saved = s.totals[NOW], s.totals[SAVED]
    cost = (now.cost - saved.cost) / temperature
    penalty = (now.energy - saved.energy) / temperature - cost
    return 1 + ((changes - 1) * GRADES + grade(cost)) * GRADES + grade(penalty)


@lean_kernel
def learn(s: Search, where: int, accepted: bool, temperature: float) -> None:
    """A kept move is worth how far it took the cost, up or down: nothing, if it undid itself."""
    record = s.outlook[where]
    record.tries += 1
    if accepted:
        record.worth += min(abs(s.totals[NOW].cost - s.totals[SAVED].cost) / temperature, 1.0)
    if record.tries > MEMORY:
        record.tries, record.worth = record.tries / 2, record.worth / 2


@lean_kernel
def goes_on(s: Search, where: int) -> bool:
    here, afresh = s.outlook[where], s.outlook[OPENING]
    odds = (here.worth + 1) * (afresh.tries + 1) / ((here.tries + 1) * (afresh.worth + 1))
    return uniform(s.random) < min(MOST_CHANCE, max(LEAST_CHANCE, odds * PERSISTENCE))
