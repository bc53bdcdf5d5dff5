"""A dated lots plant whose figures can be worked out by hand, with awkward names if wanted."""

from datetime import datetime, time

from solver.lots.plan import Lot, LotPlan
from solver.plant import Demand, Item, Machine, Period, Plant, Rate, Settings, Shift
from solver.runner import evaluate


def small_result(machines=("Line 1", "Line 2"), items=("Cola", "Lime"), name="Works"):
    """Two days of 08:00 to 16:00. Each changeover takes 30 min and costs 10."""
    (one, _), (cola, lime) = machines, items
    plant = Plant(
        settings=Settings(plant_name=name),
        items=tuple(Item(item, holding_cost=1.0) for item in items),
        machines=tuple(map(Machine, machines)),
        rates=tuple(Rate(i, m, 1.0, 0.0, 30.0, 10.0) for i in items for m in machines),
        periods=(
            Period("Mon", datetime(2027, 3, 1), datetime(2027, 3, 2)),
            Period("Tue", datetime(2027, 3, 2), datetime(2027, 3, 3)),
        ),
        demand=(Demand(cola, "Mon", 100.0), Demand(lime, "Mon", 40.0), Demand(lime, "Tue", 80.0)),
        shifts=(Shift(None, (0, 1, 2, 3, 4), time(8), time(16)),),
    )
    lots = (
        Lot(one, "Tue", lime, 60.0),
        Lot(one, "Mon", cola, 100.0, pinned=True),
        Lot(one, "Mon", lime, 60.0),
    )
    return evaluate(plant, LotPlan(lots))
