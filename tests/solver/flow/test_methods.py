import random
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

from solver.backend import new_model, optimise
from solver.flow import edits, model
from solver.flow.bounds import lower_bound
from solver.flow.first_schedule import first_schedule
from solver.flow.kind import KIND
from solver.flow.problem import flow_shop
from solver.flow.retime import makespan, pinned_steps, retime
from solver.flow.search import any_shop, plain_line, roomy_shop
from solver.flow.search.rounds import begin_walk
from solver.messages import InputError
from solver.plant import Job
from solver.result import Options
from solver.runner import solve
from storage import read_plant
from tests.benchmarks.flow_plants import hybrid_shop
from tests.flow_shops import best_makespan, plan_of, random_shop, shop_of
from tests.solver.in_process import AMPLE, Recorder

CASE = Path(__file__).parents[2] / "data" / "flow-5x3.xlsx"


def channel_for(plant, start=None, **options):
    """Whatever is reported must be valid."""

    def judge(plant, plan):
        judged = KIND.evaluate(plant, plan)
        assert judged.valid or plan is start, judged.findings
        return judged

    return Recorder(plant, judge, start, **options)


def run(plant, start=None, **options):
    return channel_for(plant, start, **options).run(KIND)


def walk_on(plant, plan=None):
    shop, channel = flow_shop(plant), channel_for(plant)
    plan = channel.report(plan or first_schedule(shop)).plan
    return begin_walk(channel, shop, pinned_steps(shop, plan), plan, 0), plan


def tiny_shop(seed):
    if seed % 3:
        return random_shop(seed, 3, 2 + seed % 2, step=0.7 if seed % 4 == 0 else 1.0)
    return random_shop(seed, 4, 2, machines=1, slots=(1, 2))


@pytest.mark.parametrize("seed", range(18))
def test_the_model_the_search_and_the_bound_agree_with_brute_force(seed):
    plant = tiny_shop(seed)
    best = pytest.approx(best_makespan(plant), abs=1e-4)
    solved = run(plant, method="mip", backend="cbc" if seed == 1 else "highs")
    assert (solved.best.objective, solved.bound) == (best, best)
    assert lower_bound(flow_shop(plant), {}) <= solved.best.objective + 1e-6

    walk, plan = walk_on(plant)
    any_shop.whole_jobs(walk, plan, AMPLE)
    any_shop.single_operations(walk, plan, AMPLE)
    assert walk.channel.best.objective == best

    proving = walk_on(plant)[0].channel
    model.improve_or_prove(proving, {}, AMPLE)
    assert (proving.best.objective, proving.bound) == (best, best)


@pytest.mark.parametrize("method", ["mip", "auto"])
def test_the_five_job_case_is_proven(method):
    result = solve(read_plant(CASE), Options(method=method, time_limit=AMPLE, threads=1))
    assert (result.status, result.objective) == ("optimal", 275)


@pytest.mark.parametrize("seed", range(20))
def test_any_list_of_operations_decodes_to_a_valid_schedule(seed):
    slots = (0, 1, 2, None) if seed % 3 else (1,)
    plant = random_shop(seed, 9, 3, 4, slots=slots, least=seed % 2, step=0.3)
    walk, plan = walk_on(plant)
    assert lower_bound(walk.shop, {}) <= makespan(plan) + 1e-6
    listing, draw = walk.by_time(*walk.read(plan)), np.random.default_rng(seed)
    listing.choice[::2] = -1
    for _ in range(40):
        draw.shuffle(listing.order)
        span = walk.decode(listing)
        judged = KIND.evaluate(plant, walk.plan())
        assert (judged.findings, judged.objective) == ((), pytest.approx(span))


def random_times(seed, jobs, machines):
    draw = random.Random(seed)
    times = {f"j{n}": {m[0]: draw.randint(1, 99) for m in machines} for n in range(jobs)}
    return {job: {machine: own[machine[0]] for machine in machines} for job, own in times.items()}


@pytest.mark.parametrize("slots", [0, None])
def test_a_plain_line_gets_its_best_order(slots):
    plant = shop_of(random_times(1, 6, "ABCD"), slots, transport=2.0)
    walk, plan = walk_on(plant)
    assert plain_line.is_plain_line(walk)
    plain_line.one_order(walk, plan, AMPLE)
    orders = (dict.fromkeys(range(4), order) for order in permutations(range(6)))
    best = min(makespan(retime(walk.shop, queues, {})) for queues in orders)
    assert walk.channel.best.objective == best < makespan(plan)


def test_identical_machines_with_room_reach_the_bound():
    walk, plan = walk_on(shop_of(random_times(2, 21, ["A1", "A2", "B1", "B2", "B3", "C1", "C2"])))
    assert roomy_shop.is_uniform(walk)
    roomy_shop.from_both_ends(walk, plan, AMPLE)
    assert walk.channel.best.objective == lower_bound(walk.shop, {}) < makespan(plan)


@pytest.mark.parametrize("slots", [3, None])
def test_dispatching_by_arrival_improves_a_shop_with_every_rule(slots):
    walk, plan = walk_on(hybrid_shop(12, 4, slots=(slots,), families=4))
    roomy_shop.by_arrival(walk, plan, AMPLE)
    assert walk.channel.best.objective < 0.95 * makespan(plan)


@pytest.mark.parametrize("seed", range(4))
def test_search_and_model_hold_pins(seed):
    plant = random_shop(seed, 5, 3)
    plan = edits.set_pinned(first_schedule(flow_shop(plant)), {1, 4, 6}, True)

    def pins(plan):
        return {(o.job, o.machine, round(o.start, 6)) for o in plan.operations if o.pinned}

    walk, _ = walk_on(plant, plan)
    any_shop.single_operations(walk, plan, AMPLE)
    searched, solved = walk.channel.best, run(plant, plan, method="mip").best
    assert pins(searched.plan) == pins(solved.plan) == pins(plan)
    assert lower_bound(walk.shop, walk.pinned) <= solved.objective <= searched.objective


def test_all_pinned_returns_at_once():
    plant = random_shop(0, 30, 3)
    plan = edits.set_pinned(first_schedule(flow_shop(plant)), range(90), True)
    channel = run(plant, plan)
    assert channel.best.plan is plan and channel.seconds_left() > 0


PAIR = shop_of({"x": {"A": 5, "B": 5}, "y": {"A": 5, "B": 1}}, slots=0)


def test_pins_alone_are_filled_out_to_a_schedule():
    channel = run(
        PAIR, plan_of(("x", "B", 20, 25, 25, True), ("y", "B", 5, 6, 6, True)), repair=True
    )
    assert {(o.job, o.start) for o in channel.best.plan.operations if o.pinned} == {
        ("x", 20),
        ("y", 5),
    }
    assert channel.notes == []


def test_a_pin_that_cannot_hold_is_named():
    start = plan_of(("x", "B", 2, 7, 7, True), ("y", "C", 0, 1, 1, True))
    gone, early = run(PAIR, start, repair=True).notes
    assert "y at C no longer applies" in gone and "x at B: it would start 3 min later" in early
    assert "pins on x cannot all hold" in run(PAIR, start, method="mip").notes[0]


@pytest.mark.parametrize("backend", ["highs", "cbc"])
@pytest.mark.parametrize("name", ["shop.lp", "shop.mps"])
def test_the_saved_model_has_the_name_asked_for_and_the_same_optimum(tmp_path, backend, name):
    solved = run(tiny_shop(0), method="mip", backend=backend, model_file=tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == [name]
    saved = new_model()
    saved.read(str(tmp_path / name))
    assert optimise(saved, AMPLE).optimal
    assert saved.objective_value == pytest.approx(solved.best.objective)


def test_repair_adds_a_new_job_and_moves_nothing():
    plan = first_schedule(flow_shop(PAIR))
    plant = replace(PAIR, jobs=(*PAIR.jobs, Job("rush", "y")))
    assert set(plan.operations) < set(run(plant, plan, repair=True).best.plan.operations)


def test_what_cannot_be_scheduled_is_refused():
    with pytest.raises(InputError, match="No machine can take y"):
        run(replace(PAIR, rates=PAIR.rates[:2]))
    with pytest.raises(InputError, match="'mip' cannot repair"):
        run(PAIR, first_schedule(flow_shop(PAIR)), method="mip", repair=True)
    with pytest.raises(InputError, match="too large for 'mip'"):
        run(shop_of(random_times(0, 330, "AB")), method="mip")


def test_a_large_shop_gets_a_valid_first_schedule_above_its_bound():
    plant = hybrid_shop(200, 10)
    judged = KIND.evaluate(plant, first_schedule(flow_shop(plant)))
    assert judged.valid and lower_bound(flow_shop(plant), {}) < judged.objective
