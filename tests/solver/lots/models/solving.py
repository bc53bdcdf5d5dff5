"""Runs a paper's method in the test's own process."""

from solver.lots.kind import KIND
from solver.plant import Capacity, Demand, Item, Machine, Period, Plant, Rate, Settings
from tests.solver.in_process import Recorder

SEQUENCING = ("glsp", "p2smm", "r1", "r2")
MODELS = ("classic", "shortest-path", *SEQUENCING)
HEURISTICS = ("relax-and-fix", "relaxation")


def run(plant, method, **options):
    return Recorder(plant, KIND.evaluate, method=method, **options).run(KIND)


def one_line(demand, minutes, carry_over=True, **sheets):
    """`demand` is `{item: [units by period]}`. A unit takes 1 minute and costs 1 to hold."""
    periods = [f"W{t + 1}" for t in range(len(minutes))]
    usual = {
        "settings": Settings(whole_units=True, setup_carry_over=carry_over),
        "items": tuple(Item(name, holding_cost=1) for name in demand),
        "machines": (Machine("Line"),),
        "rates": tuple(Rate(name, "Line", 1, setup_cost=10) for name in demand),
        "periods": tuple(map(Period, periods)),
        "demand": tuple(
            Demand(name, period, units)
            for name, own in demand.items()
            for period, units in zip(periods, own, strict=True)
        ),
        "capacity": tuple(Capacity("Line", *pair) for pair in zip(periods, minutes, strict=True)),
    }
    return Plant(**usual | sheets)
