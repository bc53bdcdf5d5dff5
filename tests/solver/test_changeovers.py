import random
from itertools import product

import pytest

from solver.changeovers import UNPREPARED, changeover_table
from solver.plant import Changeover, Item, Machine, Plant

ITEMS = Item("A", "Dark"), Item("B", "Dark"), Item("C", "Light"), Item("D")
MACHINES = Machine("North"), Machine("South")
NAMES = "A", "B", "C", "D", "Dark", "Light"


@pytest.mark.parametrize("count", [0, 3, 10, 30, 60, 100])
def test_the_most_specific_row_applies(count):
    keys = random.Random(count).sample(list(product((None, "North", "South"), NAMES, NAMES)), count)
    rows = tuple(Changeover(*key) for key in keys)
    table = changeover_table(Plant(items=ITEMS, machines=MACHINES, changeovers=rows))
    for (m, machine), (a, old), (b, new) in product(*map(enumerate, (MACHINES, ITEMS, ITEMS))):
        ranked = product((machine.name, None), (old.name, old.family), (new.name, new.family))
        assert table.row_between(m, a, b) == next((keys.index(k) for k in ranked if k in keys), -1)
        assert table.row_between(m, UNPREPARED, b) == -1
