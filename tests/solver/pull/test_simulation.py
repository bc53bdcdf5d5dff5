import math

import numpy as np
import pytest

from solver.pull.evaluate import evaluate
from solver.pull.simulation.kernels import poisson_at_most
from solver.pull.simulation.load import settles
from solver.pull.simulation.priority import simulate_priority
from solver.pull.simulation.sample import RUNS
from solver.pull.simulation.stockout import simulate_first_stockout
from solver.pull.stretch import simulate_stretch
from tests.solver.pull.exact import lead_time_demand
from tests.solver.pull.plants import policy, pull_plant


def simulate(rates, lots, points=None, pitches=2_000_000, seed=7):
    rates, lots = np.array(rates, float), np.array(lots, float)
    if points is None:
        return simulate_priority(rates, lots, range(len(lots)), pitches, (seed,), RUNS)
    return simulate_first_stockout(rates, lots, np.array(points, float), pitches, (seed,), RUNS)


def mean_demand(sample):
    return sample.counts.sum(axis=0) @ sample.demands / sample.orders


def test_lots_of_one_wait_as_cobham_says():
    """M/D/1 with priorities, where an idle machine looks again after one pitch."""
    rates = [0.3, 0.2, 0.25]
    for item, sample in enumerate(simulate(rates, [1, 1, 1])):
        wait = 1 / (2 * (1 - sum(rates[:item])) * (1 - sum(rates[: item + 1])))
        assert mean_demand(sample) / rates[item] == pytest.approx(1 + wait, rel=0.01)


@pytest.mark.parametrize("points", [None, [0]])
def test_one_item_is_the_md1_queue_with_vacations(points):
    load = 0.7
    (sample,) = simulate([load], [1], points)
    assert sample.level(0) == pytest.approx((1 - load) * (1 - math.exp(-load)) / load, abs=0.003)
    assert mean_demand(sample) == pytest.approx(load * (1 + 1 / (2 * (1 - load))), rel=0.01)


@pytest.mark.parametrize("stockout", [False, True])
@pytest.mark.parametrize(
    ("rates", "lots", "points"),
    [([1.5, 0.7], [3, 2], [5, 4]), ([2.3, 0.03], [4, 1], [4, 0]), ([0.11, 3], [2, 7], [1, 6])],
)
def test_two_items_agree_with_their_markov_chain(rates, lots, points, stockout):
    rule = points if stockout else None
    exact = lead_time_demand(rates, lots, rule)
    for sample, chances, lot, point in zip(
        simulate(rates, lots, rule), exact, lots, points, strict=True
    ):
        low, high = sample.interval(point)
        assert high - low < 0.03
        assert sample.level(point) == pytest.approx(chances[: point + 1].sum(), abs=high - low)
        short = chances @ np.clip(np.arange(len(chances)) - point, 0, lot)
        assert sample.fill_rate(point, lot) == pytest.approx(1 - short / lot, abs=high - low)
        assert math.ceil(sample.point_for(0.8)) == np.searchsorted(chances.cumsum(), 0.8)


def test_intervals_allow_for_correlation_near_full_load():
    rates, lots, point = [1.5, 0.88], [3, 2], 12
    truth = lead_time_demand(rates, lots)[1][: point + 1].sum()
    covered = naive = 0
    for seed in range(60):
        sample = simulate(rates, lots, pitches=100_000, seed=seed)[1]
        low, high = sample.interval(point)
        covered += low <= truth <= high
        independent = 1.96 * math.sqrt(truth * (1 - truth) / sample.orders)
        naive += abs(sample.level(point) - truth) <= independent
    assert covered >= 53
    assert naive < 40


def test_fractional_lots_agree_between_the_two_simulators():
    by_priority, by_stockout = (simulate([1.9], [2.4], points)[0] for points in (None, [0]))
    for point in (2, 4, 7):
        assert by_priority.level(point) == pytest.approx(by_stockout.level(point), abs=0.004)


@pytest.mark.parametrize("rate", [20_000, 1e-9])
def test_extreme_demand_waits_between_one_and_two_pitches(rate):
    (sample,) = simulate([rate], [max(1, round(37.3 * rate))], pitches=400_000)
    assert mean_demand(sample) / rate == pytest.approx(1.5, abs=0.01)
    assert sample.point_for(0.9) == pytest.approx(1.9 * rate, rel=0.005, abs=1)


@pytest.mark.parametrize("point", [0, 7, 50, 51, 400])
def test_poisson_chances(point):
    means = np.array([0.5, 0.9, 1.1]) * max(point, 1)
    exact = [
        sum(math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) for k in range(point + 1))
        for mean in means
    ]
    assert poisson_at_most(point, means) == pytest.approx(exact, abs=1e-3)


def test_a_seed_fixes_the_outcome():
    first, again, other = (simulate([1], [2], None, 20_000, seed)[0] for seed in (1, 1, 2))
    assert first.level(2) == again.level(2) != other.level(2)


def test_a_queue_too_near_full_is_not_trusted():
    assert settles(np.array([9.0]), np.array([10.0]))
    assert not settles(np.array([9.999]), np.array([10.0]))
    assert not settles(np.array([11.0]), np.array([10.0]))


@pytest.mark.parametrize("rule", ["priority", "first-stockout"])
def test_the_drawn_stretch_follows_the_same_rules(rule, short_runs):
    plant, plan = pull_plant(), policy(100.0, rule, Bracket=(9, 7), Hinge=(7, 5), Latch=(3, 1))
    stretch, service = simulate_stretch(plant, plan, 20_000), evaluate(plant, plan).service
    for column, row in enumerate(stretch.rows):
        delivered = stretch.closing[[made == row for made in stretch.made], column]
        assert (delivered >= 0).mean() == pytest.approx(service[row.item].level, abs=0.03)
        owed = np.maximum(-stretch.closing[:, column], 0) - np.maximum(
            -stretch.opening[:, column], 0
        )
        used = (stretch.opening - stretch.closing)[:, column].sum()
        assert 1 - owed.sum() / used == pytest.approx(service[row.item].fill_rate, abs=0.02)
