"""Which Changeovers row applies between two items on a machine, for lots and flow alike."""

from dataclasses import dataclass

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
    layers = {machine: index + 1 for index, machine in enumerate(own)}
    table = np.full((len(own) + 1, len(groups), len(groups)), -1, np.int32)

    def specificity(index: int) -> tuple[bool, bool, bool]:
        row = rows[index]
        return row.machine is not None, row.before in items, row.after in items

    for index in sorted(range(len(rows)), key=specificity):  # The most specific is written last.
        row = rows[index]
        where = slice(None) if row.machine is None else layers[row.machine]
        after = members.get(row.after, [])
        for before in members.get(row.before, []):
            table[where, before, after[0] if len(after) == 1 else after] = index
    return ChangeoverTable(
        layer=np.array([layers.get(machine.name, 0) for machine in plant.machines], np.int64),
        group=np.array(group, np.int64),
        row=table,
        minutes=np.array([row.time for row in rows] + [0.0]),
        cost=np.array([row.cost for row in rows] + [0.0]),
        anticipatory=np.array([row.anticipatory for row in rows] + [True]),
    )
