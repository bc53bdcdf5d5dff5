"""Formulations of one problem agree with each other, with brute force and with the evaluator."""

import pytest

from solver.backend import optimise
from solver.lots.evaluate import evaluate
from solver.lots.models.methods import METHODS
from solver.lots.models.run import FORMULATIONS
from solver.lots.models.scope import beyond
from solver.lots.models.solving import solution
from solver.lots.problem import lots_problem
from solver.plant import Changeover, Item, Machine, Rate, Tank, TankChangeover, TestCell
from solver.result import Options
from tests.brute_lots import brute_force
from tests.plants import random_plant
from tests.solver.lots.models.solving import HEURISTICS, MODELS, SEQUENCING, one_line, run

FRESH_SETUPS = ("no carry-over", "initial item", "buy-in", "period costs", "idle period")


def assert_all_reach(plant, objective, methods, **options):
    assert brute_force(plant).objective == pytest.approx(objective)
    channels = [run(plant, method, **options) for method in methods]
    for method, channel in zip(methods, channels, strict=True):
        assert (method, channel.best.status) == (method, "feasible")
        assert (method, channel.best.objective) == (method, pytest.approx(objective))
    return channels


@pytest.mark.parametrize("seed", range(18))
def test_every_method_against_brute_force(seed):
    features = FRESH_SETUPS[: seed % 5 + 1] if seed >= 14 else None
    plant = random_plant(seed, 2, 1 + seed % 2, 2, features, most=3 - seed % 2)
    best = brute_force(plant, most_lots=3)
    for method in [method for method in METHODS if not beyond(method, plant)]:
        channel = run(plant, method, micro_periods=3)
        assert not channel.best.broken_rules, method
        if method in HEURISTICS:
            assert channel.best.rank(1e-6) >= best.rank(), method
            assert channel.bound is None
        else:
            assert channel.best.rank() == pytest.approx(best.rank()), method


@pytest.mark.parametrize("seed", range(8))
def test_with_fractional_units_each_objective_is_the_evaluators_and_all_are_equal(seed):
    features = (*FRESH_SETUPS[: seed + 1], "buy-in") if seed < 3 else None
    plant = random_plant(seed, 3, 1, 2, features, whole_units=False)
    objectives = []
    for method in [method for method in MODELS if not beyond(method, plant)]:
        short = method != "shortest-path"
        formulation = FORMULATIONS[method](lots_problem(plant), Options(micro_periods=3), short)
        for variable in formulation.stocks.short:
            variable.obj = 1000
        model = formulation.model
        model.threads = 1
        if optimise(model, 200).optimal:
            judged = evaluate(plant, formulation.plan(solution(model)))
            assert not judged.broken_rules
            assert judged.objective + 1000 * judged.units_short == pytest.approx(
                model.objective_value, abs=0.01
            )
            objectives.append(model.objective_value)
    assert len(objectives) >= 2
    assert objectives == pytest.approx([objectives[0]] * len(objectives), abs=0.01)


@pytest.mark.parametrize("seed", range(20, 27))
def test_a_bound_or_a_shortage_is_proven_only_when_true(seed):
    plant = random_plant(seed, 2, 1, 2, most=3)
    best = brute_force(plant)
    for count in (1, 2):
        channel = run(plant, "r2", micro_periods=count)
        assert channel.least_short <= best.units_short + 1e-6
        assert not best.valid or (channel.bound or 0) <= best.objective + 1e-6


def hub_plant(demand, **sheets):
    """Changeovers to and from Hub cost 1, and all others 50."""
    names = list(demand)
    changeovers = tuple(
        Changeover(None, a, b, 0, 1 if "Hub" in (a, b) else 50)
        for a in names
        for b in names
        if a != b
    )
    machines = (Machine("Line", initial_item="A"),)
    return one_line(demand, [20], changeovers=changeovers, machines=machines, **sheets)


def test_a_detour_through_an_item_without_demand_beats_the_direct_changeover():
    plant = hub_plant({"A": [0], "B": [1], "Hub": [0]})
    for channel in assert_all_reach(plant, 2, SEQUENCING):
        assert [lot.item for lot in channel.best.plan.lots] == ["Hub", "B"]
        assert channel.bound is None


def test_an_item_runs_twice_in_a_period_when_the_triangle_inequality_fails():
    plant = hub_plant({"A": [0], "B": [1], "C": [1], "Hub": [2]})
    for channel in assert_all_reach(plant, 4, SEQUENCING):
        assert [lot.item for lot in channel.best.plan.lots].count("Hub") == 2


def test_an_item_runs_twice_in_a_period_when_one_lot_cannot_hold_it():
    plant = one_line({"A": [5]}, [9], rates=(Rate("A", "Line", 1, setup_cost=10, max_lot=3),))
    for channel in assert_all_reach(plant, 10, SEQUENCING + HEURISTICS):
        assert len(channel.best.plan.lots) == 2


@pytest.mark.parametrize("backend", ["highs", "cbc"])
def test_periods_without_demand_or_minutes_force_no_setup(backend):
    plant = one_line({"A": [0, 0, 2, 0], "B": [0, 0, 0, 0]}, [5, 5, 0, 5], carry_over=False)
    assert_all_reach(plant, 12, tuple(METHODS), backend=backend)


def test_all_demand_may_be_bought_in():
    plant = one_line({"A": [1, 2]}, [5, 5], False, items=(Item("A", buy_in_cost=2),))
    for channel in assert_all_reach(plant, 6, MODELS):
        assert not channel.best.plan.lots
        assert channel.bound == pytest.approx(6)


def test_an_idle_micro_period_is_no_way_round_a_batch():
    """Changing while idle in W1 would leave W2's minutes free, without a batch's holding cost."""
    plant = one_line(
        {"A": [0, 0], "B": [0, 3]},
        [9, 4],
        items=tuple(Item(name, holding_cost=1, syrup="Cola", syrup_per_unit=1) for name in "AB"),
        machines=(Machine("Line", initial_item="A"),),
        changeovers=(Changeover(None, "A", "B", 3, 5),),
        tanks=(Tank("Line", "Cola", 2, 3),),
        tank_changeovers=(TankChangeover("Cola", "Cola", 1, 2),),
    )
    assert_all_reach(plant, 5 + 2 + 3, ("p2smm", "r1", "r2", *HEURISTICS))


def test_stock_is_not_held_and_owed_at_once_to_dodge_the_safety_cost():
    item = Item("A", backlog_cost=1, safety_stock=2, safety_stock_cost=9)
    plant = one_line({"A": [1]}, [5], items=(item,))
    assert_all_reach(plant, 10, ("classic", "glsp"))


def test_safety_stock_of_a_tested_item_may_be_bought_beyond_its_demand():
    item = Item("A", safety_stock=2, safety_stock_cost=9, buy_in_cost=1)
    plant = one_line({"A": [1]}, [5], items=(item,), test_cells=(TestCell("A", 2),))
    assert_all_reach(plant, 3, ("glsp",))
