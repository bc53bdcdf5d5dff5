from dataclasses import replace
from itertools import chain, compress, count, pairwise, product

import pytest

from solver import backend
from solver.lots.auto.improve import Improver, polish
from solver.lots.auto.mip import whole
from solver.lots.auto.mip.prices import can_price, price_minutes
from solver.lots.auto.prove import prove
from solver.lots.auto.resampling import sampler
from solver.lots.auto.search.layout import BEST
from solver.lots.evaluate import evaluate
from solver.lots.plan import Lot, LotPlan
from solver.lots.problem import lots_problem
from tests.benchmarks.lots_plants import parallel_machines
from tests.plants import random_plant
from tests.solver.lots.auto.desks import anneal, desk_with_first_plan, tiny

SEEDS = range(26)
PRICEABLE = "no carry-over", "buy-in", "period costs", "min lot", "safety"


@pytest.mark.parametrize("seed", SEEDS)
def test_the_whole_model_finds_and_proves_the_optimum(seed):
    plant, optimum = tiny(seed)
    desk = desk_with_first_plan(plant)
    prove(desk, 60, 60)
    assert desk.best.rank() == pytest.approx(optimum.rank())
    assert desk.channel.least_short == pytest.approx(optimum.units_short, abs=1e-4)
    if optimum.valid:
        assert desk.channel.bound == pytest.approx(optimum.objective, abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("most_pairs", [0, 1000])
def test_the_relaxed_model_never_exceeds_the_optimum(seed, most_pairs, monkeypatch):
    monkeypatch.setattr(whole, "MOST_PAIRS", most_pairs)
    monkeypatch.setattr(whole, "MOST_ARCS", 0)
    plant, optimum = tiny(seed)
    desk = desk_with_first_plan(plant)
    model = whole.whole_model(desk.traits, desk.best_draft(), "highs", 0, not optimum.valid)
    model.minimise(model.cost if optimum.valid else model.shortage)
    limit = optimum.objective if optimum.valid else optimum.units_short
    assert backend.optimise(model.model, 60).bound <= limit + 1e-5


@pytest.mark.parametrize("seed", range(15))
def test_prices_never_exceed_the_optimum(seed):
    plant, optimum = tiny(seed, PRICEABLE)
    traits = desk_with_first_plan(plant).traits
    assert can_price(traits)
    assert not optimum.valid or price_minutes(traits, lambda: 1).bound <= optimum.objective + 1e-6


def resampled(desk):
    prices = price_minutes(desk.traits, lambda: 1).prices
    draft = sampler.Sampler(desk.traits, prices, seed=1).cool(20, count().__next__)
    return polish(desk, desk.report(draft))


@pytest.mark.parametrize("seed", range(12))
def test_resampling_finds_the_optimum_where_minutes_are_plenty(seed):
    plant, _ = tiny(seed, PRICEABLE[:3])
    plant = replace(plant, capacity=tuple(replace(row, minutes=99) for row in plant.capacity))
    desk = desk_with_first_plan(plant)
    found = resampled(desk)
    prove(desk, 60, 60)
    assert found.valid
    assert found.objective == pytest.approx(desk.channel.bound, abs=1e-4)


@pytest.mark.parametrize("seed", range(15))
def test_resampling_never_beats_brute_force(seed):
    plant, optimum = tiny(seed, PRICEABLE)
    assert resampled(desk_with_first_plan(plant)).rank(1e-6) >= optimum.rank()


@pytest.mark.parametrize("seed", range(4))
def test_resampling_finds_the_best_unsplit_runs_for_a_tight_machine(seed, monkeypatch):
    monkeypatch.setattr(sampler, "MOST_REGRET", 100)
    plant = parallel_machines("aaa", items=3, machines=1, periods=4, seed=seed)
    roomier = (replace(row, minutes=1.25 * row.minutes) for row in plant.capacity)
    plant = replace(plant, capacity=tuple(roomier))
    demand = lots_problem(plant).stocking.demand

    def lots(i, runs):
        starts = [0, *compress((1, 2, 3), runs), 4]
        return [
            Lot("Machine 1", f"W{first + 1}", f"Item {i + 1}", demand[i, first:end].sum())
            for first, end in pairwise(starts)
        ]

    ways = [[lots(i, runs) for runs in product((0, 1), repeat=3)] for i in range(3)]
    judged = [evaluate(plant, LotPlan(tuple(chain(*way)))) for way in product(*ways)]
    best = min(each.objective for each in judged if each.valid)
    assert min(each.objective for each in judged) < best, "the machine is not tight"
    assert resampled(desk_with_first_plan(plant)).rank() <= (0, 0, best + 1e-4)


def test_annealing_alone_nearly_always_finds_the_optimum():
    found = [(anneal(desk_with_first_plan(p))[1].rank(), o.rank()) for p, o in map(tiny, SEEDS)]
    assert all(rank >= optimum for rank, optimum in found)
    assert sum(rank == optimum for rank, optimum in found) >= 0.9 * len(SEEDS)


@pytest.mark.parametrize("seed", range(30))
def test_the_search_costs_a_plan_as_the_evaluator_does(seed):
    plant = random_plant(seed, items=5, periods=4, whole_units=seed % 2 == 0, most=9)
    annealer, judged = anneal(desk_with_first_plan(plant))
    slots, items = annealer.search.slots[BEST], annealer.search.items[BEST]
    assert judged.broken_rules == 0
    assert slots["cost"].sum() + items["cost"].sum() == pytest.approx(judged.objective, abs=1e-3)
    assert items["short"].sum() == pytest.approx(judged.units_short, abs=1e-2)


@pytest.mark.parametrize("seed", range(12))
def test_every_part_solved_gives_a_plan_within_the_rules(seed, monkeypatch):
    desk = desk_with_first_plan(random_plant(seed, whole_units=seed % 2 == 0))
    reported, report = [], desk.report
    monkeypatch.setattr(
        desk, "report", lambda draft: reported.append(report(draft)) or reported[-1]
    )
    first, improver = polish(desk, desk.best), Improver(desk)
    for _ in range(4):
        improver.step(desk.best)
    assert len(reported) == 5
    assert all(judged.broken_rules == 0 for judged in reported)
    assert desk.best.rank() <= first.rank()


@pytest.mark.parametrize("seed", range(4))
def test_cbc_proves_the_same(seed):
    plant, optimum = tiny(seed)
    desk = desk_with_first_plan(plant, backend="cbc")
    prove(desk, 60, 60)
    assert desk.best.rank() == pytest.approx(optimum.rank())


def test_a_plant_without_limits_on_minutes_is_planned():
    desk = desk_with_first_plan(replace(random_plant(3, features=["no carry-over"]), capacity=()))
    bound = price_minutes(desk.traits, lambda: 1).bound
    prove(desk, 60, 60)
    assert anneal(desk)[1].valid
    assert desk.best.objective == pytest.approx(bound)
