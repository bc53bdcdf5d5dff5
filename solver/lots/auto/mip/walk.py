"""A slot as one connected walk of changeovers, which allows every order that the rules do.

Whole numbers count how often each changeover is made, a repeat of the same item being a loop.
A flow from the opening item to every item that is made rules out separate rounds.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from solver.lots.auto.draft import Entry, split_run
from solver.lots.auto.mip.linear import Value, ones, read
from solver.lots.auto.mip.model import LotModel, Reader, Slot

Arcs = dict[tuple[int, int], Value]


def add_walk(model: LotModel, slot: Slot, items: Sequence[int], exact: bool) -> Reader:
    """Unless `exact`, each changeover is made at most once, which solves faster."""
    m, t, opening = slot.machine, slot.period, slot.state
    change = model.problem.change_on(m)
    planned = model.base.lots[m][t]
    path = [model.base.state_before(model.problem, m, t), *(lot.item for lot in planned)]
    made = Counter(pairwise(path))
    nodes = list(dict.fromkeys([*items, *opening]))
    # Between two uses of a changeover, a best plan makes a lot that it cannot do without.
    uses = min(sum(model.most_lots(slot, i) for i in items) + 1, model.problem.max_lots)

    arcs: Arcs = {}
    for before in nodes:
        for item in items:
            if before == item or model.traits.can_start[m, item]:
                most = model.most_lots(slot, item) if before == item else uses if exact else 1
                times = made[before, item]
                arcs[before, item] = model.whole(max(most, times), times)
                model.charge(slot, arcs[before, item], *change(before, item, t))
    into = {i: [arcs[b, i] for b in nodes if b != i and (b, i) in arcs] for i in nodes}
    out_of = {i: [arcs[i, a] for a in items if a != i and (i, a) in arcs] for i in nodes}

    slot.state = {node: model.real(1) for node in nodes}
    for node in nodes:
        entering = ones([opening.get(node, 0.0), *into[node]])
        model.equal(entering + ones([slot.state[node], *out_of[node]], -1.0), 0)

    runs, units = {}, {}
    for item in items:
        runs[item] = model.whole(start=item in path[1:])
        units[item] = model.units(sum(lot.quantity for lot in planned if lot.item == item))
        loop, lots = arcs[item, item], ones([*into[item], arcs[item, item]])
        model.at_least([*lots, (-1.0, runs[item])], 0)
        model.at_least([*ones([opening.get(item, 0.0), *into[item]]), (-1.0, runs[item])], 0)
        model.at_most([(1.0, loop), (-loop.ub, runs[item])], 0)
        model.at_most([*ones(into[item]), (-(uses + len(planned)), runs[item])], 0)
        model.limit_units(slot, item, units[item], runs[item], ones(into[item]), ones([loop]))
        model.make(slot, item, units[item], runs[item])
    _connect(model, arcs, opening, runs)

    def reader(solution: Sequence[float]) -> list[Entry]:
        first = max(opening, key=lambda node: read(opening[node], solution))
        walk = _euler_walk(first, {arc: round(read(n, solution)) for arc, n in arcs.items()})
        changes = defaultdict(list)
        for before, item in pairwise(walk):
            changes[item].append(before != item)
        sizes = {
            i: iter(split_run(model.traits, m, i, model.read_units(units[i], solution), flags))
            for i, flags in changes.items()
        }
        return [Entry(item, next(sizes[item])) for item in walk[1:]]

    return reader


def _connect(
    model: LotModel, arcs: Arcs, opening: dict[int, Value], runs: dict[int, Value]
) -> None:
    size = len(runs)
    balance = {item: [(-1.0, chosen)] for item, chosen in runs.items()}
    for (before, item), times in arcs.items():
        if before == item:
            continue
        flow = model.real()
        model.at_most([(1.0, flow), (-size, times)], 0)
        balance[item].append((1.0, flow))
        if before in balance:
            balance[before].append((-1.0, flow))
    for item, terms in balance.items():
        model.at_least([*terms, (size, opening.get(item, 0.0))], 0)


def _euler_walk(first: int, counts: dict[tuple[int, int], int]) -> list[int]:
    """Hierholzer's method. Loops go first, so an item's lots stay together."""
    onward: dict[int, list[int]] = defaultdict(list)
    for before, item in sorted(counts, key=lambda arc: arc[0] == arc[1]):
        onward[before] += [item] * counts[before, item]
    stack, walk = [first], []
    while stack:
        if onward[stack[-1]]:
            stack.append(onward[stack[-1]].pop())
        else:
            walk.append(stack.pop())
    return walk[::-1]
