"""The first plan, and how many processes go on from it."""

import pytest

from solver.lots.auto import team
from solver.result import Options
from tests.benchmarks.lots_plants import large_plant
from tests.solver.lots.auto.desks import desk_with_first_plan
from tests.solver.lots.one_line import one_line


def test_the_first_plan_fits_when_late_periods_have_room_for_one_setup_only():
    """Every minute is needed, and working forwards spends some on a second setup."""
    due = [("A", "W1", 10), ("A", "W2", 40), ("A", "W3", 30), ("B", "W1", 40), ("B", "W3", 40)]
    plant = one_line(due, minutes=(100, 50, 50), settings={"setup_carry_over": False})
    assert desk_with_first_plan(plant).best.valid


@pytest.mark.parametrize(
    ("size", "threads", "processes"),
    [((10, 3, 4), 1, 1), ((10, 3, 4), 6, 6), ((10, 3, 4), 64, 8), ((250, 20, 26), 64, 4)],
)
def test_every_core_is_used_as_far_as_memory_allows(size, threads, processes):
    assert len(team.workers(large_plant(*size), Options(threads=threads), None)) == processes
