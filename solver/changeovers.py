"""Which Changeovers row applies between two items on a machine, for lots and flow alike."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from solver.arrays import Flags, Floats, Ints
from solver.plant import Plant, per_plant

UNPREPARED = -1  # In place of an item: the machine is set up for none.


@dataclass(frozen=True, eq=False)
class ChangeoverTable:
    """`row[layer[machine], group[before], group[after]]` is a position in the sheet, or -1.

    Items that no row tells apart share a group, and machines without rows of their own share a
    layer, so that a plant with family changeovers needs no item-by-item matrix.
    """

    layer: Ints
    group: Ints
    row: NDArray[np.int32]
    # By position in the sheet, with one more entry that -1 can index.
    minutes: Floats
    cost: Floats
    anticipatory: Flags

    def row_between(self, machine: Ints | int, before: Ints | int, item: Ints | int) -> Ints:
        """No row applies to an unprepared machine. Arrays of positions broadcast."""
        row = self.row[self.layer[machine], self.group[before], self.group[item]]
        return np.where(np.equal(before, UNPREPARED), -1, row)


@per_plant
def changeover_table(plant: Plant) -> ChangeoverTable:
    rows = plant.changeovers
    named = {row.before for row in rows} | {row.after for row in rows}
    items = {item.name for item in plant.items}
    groups: dict[tuple[str | None, str | None], int] = {}
    group = []
    for item in plant.items:
        key = (item.name if item.name in named else None, item.family)
        group.append(groups.setdefault(key, len(groups)))
    members: dict[str | None, list[int]] = {}
    for (name, family), index in groups.items():
        # A name that is both an item and a family means the item.
        for label in (name, None if family in items else family):
            members.setdefault(label, []).append(index)

    own = sorted({row.machine for row in rows if row.machine is not None})
    layers: dict[str | None, int] = {machine: index + 1 for index, machine in enumerate(own)}
    table = np.full((len(own) + 1, len(groups), len(groups)), -1, np.int32)

    alone = {name: members[name][0] for name in named & items}
    layer = np.array([layers.get(row.machine, 0) for row in rows], np.int64)
    before = np.array([alone.get(row.before, -1) for row in rows], np.int64)
    after = np.array([alone.get(row.after, -1) for row in rows], np.int64)
    # The most specific are written last: one machine before all, then item before family.
    for one_machine, from_item, to_item in product((False, True), repeat=3):
        found = np.flatnonzero(
            ((layer > 0) == one_machine) & ((before >= 0) == from_item) & ((after >= 0) == to_item)
        )
        if from_item and to_item:  # All at once, as a sheet may have 100,000 of these.
            table[layer[found] if one_machine else slice(None), before[found], after[found]] = found
            continue
        for index in found.tolist():
            where = layer[index] if one_machine else slice(None)
            for first in members.get(rows[index].before, []):
                table[where, first, members.get(rows[index].after, [])] = index
    return ChangeoverTable(
        layer=np.array([layers.get(machine.name, 0) for machine in plant.machines], np.int64),
        group=np.array(group, np.int64),
        row=table,
        minutes=np.array([row.time for row in rows] + [0.0]),
        cost=np.array([row.cost for row in rows] + [0.0]),
        anticipatory=np.array([row.anticipatory for row in rows] + [True]),
    )
