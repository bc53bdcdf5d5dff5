"""Pull plants and policies for tests."""

from solver.plant import Item, Machine, Plant, PullItem, Rate, Settings
from solver.pull.kind import KIND
from solver.pull.plan import ItemPolicy, PullPlan
from tests.solver.in_process import Recorder

# Name, demand per day, minutes per unit, setup minutes, holding cost.
THREE = (("Bracket", 20, 4, 30, 2), ("Hinge", 10, 5, 40, 1), ("Latch", 2, 2, 20, 3))


def pull_plant(rows=THREE, level=0.9, whole_units=True):
    return Plant(
        settings=Settings("Press shop", whole_units=whole_units, service_level=level),
        items=tuple(Item(row[0], holding_cost=row[4]) for row in rows),
        machines=(Machine("Press"),),
        rates=tuple(Rate(row[0], "Press", row[2], setup_time=row[3]) for row in rows),
        pull=tuple(PullItem(row[0], row[1]) for row in rows),
    )


def policy(pitch=100.0, rule="priority", **items):
    """`Hinge=(lot, point)`; without any, a valid policy for THREE."""
    items = items or {"Bracket": (15.0, 12), "Hinge": (12.0, 9), "Latch": (4.0, 4)}
    return PullPlan(pitch, rule, tuple(ItemPolicy(name, *row) for name, row in items.items()))


def search(plant, method="auto", start=None, **options):
    """A solve in this process: the best evaluation, and the notes."""
    channel = Recorder(plant, KIND.evaluate, start, method=method, **options)
    if start is not None:
        channel.report(start)
    return channel.run(KIND).best, channel.notes
