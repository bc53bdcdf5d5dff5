from dataclasses import replace
from pathlib import Path

import pytest

from solver.backend import new_model, optimise
from solver.lots.models import relax_and_fix
from solver.lots.models.methods import METHODS, workers
from solver.lots.plan import Lot, LotPlan, TestLoad
from solver.messages import InputError
from solver.plant import Capacity, Changeover, Item, Machine, Rate, Settings, Tank, TestCell
from solver.result import Options
from solver.runner import solve
from storage.workbook import read_workbook
from tests.benchmarks.lots_plants import large_plant
from tests.solver.lots.models.solving import HEURISTICS, MODELS, one_line, run

DATA = Path(__file__).parents[3] / "data"
PLANT = one_line({"A": [2, 3], "B": [1, 0]}, [9, 9], carry_over=False)


def case(name):
    return read_workbook(DATA / f"{name}.xlsx").plant


def refusal(plant, start=None, **options):
    with pytest.raises(InputError) as error:
        workers(plant, Options(**options), start)
    return str(error.value)


@pytest.mark.parametrize("method", ["classic", "shortest-path"])
def test_parallel_machines_case_is_proven_optimal(method):
    result = solve(case("parallel-aaa-6x2x6"), Options(method=method, time_limit=200, threads=1))
    assert (result.status, round(result.objective, 2)) == ("optimal", 12437.04)


def test_r2_solves_the_drinks_case_but_proves_nothing_with_few_micro_periods():
    channel = run(case("drinks-4x2x3"), "r2", micro_periods=3)
    assert (channel.best.status, round(channel.best.objective, 2)) == ("feasible", 2639.90)
    assert channel.bound is None


@pytest.mark.parametrize(
    ("method", "sheets", "named"),
    [
        ("classic", {"settings": Settings()}, "Setup carry-over"),
        ("classic", {"changeovers": (Changeover(None, "A", "B", 1),)}, "Changeovers"),
        ("classic", {"rates": (Rate("A", "Line", 1, max_lot=2),)}, "Max lot"),
        ("shortest-path", {"rates": (Rate("A", "Line", 1, min_lot=2),)}, "Min lot"),
        ("shortest-path", {"items": (Item("A", backlog_cost=0), Item("B"))}, "Backlog cost"),
        ("shortest-path", {"items": (Item("A", initial_stock=0.5), Item("B"))}, "Whole units"),
        ("shortest-path", {"test_cells": (TestCell("A", 3),)}, "Test cells"),
        ("shortest-path", {"settings": Settings(warehouse=3)}, "Warehouse"),
        ("glsp", {"tanks": (Tank("Line", "Cola", 1, 2),)}, "Tanks"),
        ("p2smm", {"changeovers": (Changeover(None, "A", "A", 1),)}, "two lots of one item"),
    ],
)
def test_what_a_method_cannot_express_is_named(method, sheets, named):
    assert named in refusal(replace(PLANT, **sheets), method=method)


@pytest.mark.parametrize("method", METHODS)
def test_no_method_ignores_what_the_planner_holds(method):
    lot = Lot("Line", "W1", "A", 2)
    start = LotPlan((replace(lot, pinned=True),), (TestLoad("A", "W1", 1, True),), (), "W1")
    text = refusal(PLANT, start, method=method, repair=True)
    for named in ("pinned lots", "pinned test loads", "frozen periods", "repair"):
        assert named in text
    assert workers(PLANT, Options(method=method), LotPlan((lot,)))


def test_bad_options_are_all_named():
    text = refusal(PLANT, method="glsp", micro_periods=0, fix_by="item")
    assert "micro-periods" in text
    assert "machine-period" in text


def test_a_model_that_would_not_fit_in_memory_is_refused():
    with pytest.raises(InputError, match="too large"):
        run(large_plant(), "r2")


@pytest.mark.parametrize("backend", ["highs", "cbc"])
@pytest.mark.parametrize("name", ["model.lp", "Model ç.LP", "Model ç.MPS"])
def test_a_saved_model_has_the_same_optimum(tmp_path, backend, name):
    channel = run(PLANT, "r2", backend=backend, model_file=tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == [name]
    model = new_model()
    model.read(str((tmp_path / name).rename(tmp_path / f"read{Path(name).suffix.lower()}")))
    assert optimise(model, 200).optimal
    assert model.objective_value == pytest.approx(channel.best.objective)


@pytest.mark.parametrize("method", METHODS)
def test_demand_that_cannot_be_met_gives_the_least_short_plan(method):
    plant = one_line({"A": [4, 0], "B": [1, 0]}, [3, 9], False, rates=(Rate("A", "Line", 1, 2),))
    channel = run(plant, method)
    assert channel.best.status == "short"
    assert channel.best.rank() == (0, 3, 8)  # A is 1 late, and B is owed in both periods.
    assert channel.least_short == pytest.approx(3 if method in MODELS else 0)


@pytest.mark.parametrize("method", ["classic", *HEURISTICS])
def test_opening_stock_that_overfills_a_store_is_explained(method):
    settings = Settings(setup_carry_over=False, warehouse=1)
    plant = replace(PLANT, settings=settings, items=(Item("A", initial_stock=9), Item("B")))
    channel = run(plant, method)
    assert channel.best is None
    assert "opening stock" in channel.notes[0]


@pytest.mark.parametrize("method", METHODS)
def test_machines_without_rates_limits_or_run_times_are_handled(method):
    plant = replace(
        PLANT,
        machines=(*PLANT.machines, replace(PLANT.machines[0], name="Spare", initial_item="A")),
        rates=(Rate("A", "Line", 0, setup_cost=10), Rate("B", "Line", 1, setup_cost=10)),
        capacity=(),
    )
    assert run(plant, method).best.rank() == (0, 0, 23)


@pytest.mark.parametrize(("fix_by", "steps"), [("period", 2), ("machine-period", 4)])
def test_relax_and_fix_steps_by_period_or_by_machine_and_period(fix_by, steps):
    plant = replace(PLANT, machines=(*PLANT.machines, replace(PLANT.machines[0], name="Spare")))
    channel = run(plant, "relax-and-fix", fix_by=fix_by)
    assert channel.best.valid
    assert channel.phases[-1] == f"Step {steps} of {steps}"


def test_relax_and_fix_reopens_a_step_that_leaves_too_much_for_later(monkeypatch):
    """Relaxed, W2's two machines seem to have room for three items. Truly they fit one each."""
    lines = "North", "South"
    plant = one_line(
        {name: [0, 2] for name in "ABC"},
        [10, 10],
        carry_over=False,
        machines=tuple(map(Machine, lines)),
        rates=tuple(Rate(i, m, 1, setup_time=4, setup_cost=1) for i in "ABC" for m in lines),
        capacity=tuple(Capacity(m, period, 10) for m in lines for period in ("W1", "W2")),
    )
    assert run(plant, "relax-and-fix").best.rank() == (0, 0, 3 + 2)
    monkeypatch.setattr(relax_and_fix, "combinations", lambda *_: ())
    assert run(plant, "relax-and-fix").best.status == "short"
