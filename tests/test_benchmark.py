"""The solver benchmark's own workings. It measures nothing here."""

import json
import math
from xml.etree import ElementTree

import pytest

from solver.lots.models.scope import simplest_model
from solver.lots.problem import lots_problem
from storage.workbook import write_plant
from tests.benchmarks import solvers
from tests.benchmarks.first_period import started_everywhere
from tests.benchmarks.lots_plants import large_plant, parallel_machines
from tests.benchmarks.solver_profile import ratios, svg
from tests.benchmarks.solver_runs import Run, Task, append_run, read_runs
from tests.benchmarks.solver_table import grouped, markdown
from tests.solver.lots.one_line import one_line, plan_of


def a_run(case, method, seed, objective=math.inf, **figures):
    status = "no plan" if math.isinf(objective) else "feasible"
    return Run(Task(case, "lots", method, seed, 60.0, 2, "highs"), status, objective, **figures)


RUNS = [
    a_run("burn-in-paper", "auto", 0, 1308, gap=0.01),
    a_run("burn-in-paper", "auto", 1, 1310, gap=0.01),
    a_run("burn-in-paper", "auto", 2, 1400),
    a_run("burn-in-paper", "glsp", 0),
    a_run("other", "auto", 0, 100),
    a_run("other", "glsp", 0, 150),
]


def test_runs_survive_the_csv_file(tmp_path):
    for run in RUNS:
        append_run(tmp_path / "runs.csv", run)
    assert list(read_runs(tmp_path / "runs.csv").values()) == RUNS


def test_the_table_has_medians_and_marks_misses():
    auto, glsp = markdown(RUNS).splitlines()[4:6]
    assert "| 3 of 3 | 1,310 |" in auto
    assert "| 1,308 **missed** | 2% |" in auto
    assert "| 0 of 1 | no plan |" in glsp


def test_the_profile_counts_no_plan_as_never_within_reach():
    assert ratios(grouped(RUNS)["lots"], "objective") == {"auto": [1, 1], "glsp": [math.inf, 1.5]}
    assert "glsp (run on 2 of 2)" in "".join(ElementTree.fromstring(svg(RUNS)).itertext())


def test_the_benchmark_solves_through_the_command_line_and_resumes(tmp_path, capsys):
    write_plant(parallel_machines("nbb", 2, 2, 2), tmp_path / "tiny.xlsx")
    out = tmp_path / "out"
    command = [str(tmp_path), "--methods", "simplest", "--seeds", "4", "--out", str(out)]
    solvers.main(command)
    (run,) = read_runs(out / "runs.csv").values()
    (result,) = (out / "results").glob("*.json")
    assert (run.task.method, run.status, run.gap) == ("classic", "optimal", pytest.approx(0))
    assert run.objective == json.loads(result.read_text(encoding="utf-8"))["objective"]
    assert 0 < run.first_plan_seconds < run.seconds
    assert run.peak_mb > 10
    solvers.main(command)
    assert "0 of 1 runs to do" in capsys.readouterr().out
    assert "| tiny | `classic` |" in (out / "table.md").read_text(encoding="utf-8")


def test_the_two_classes_differ_as_the_recipe_says():
    tight, normal = (parallel_machines(name, 6, 2, 12, seed=3) for name in ("aaa", "nbb"))
    assert simplest_model(tight) == "classic"
    for high, low in zip(tight.rates, normal.rates, strict=True):
        assert high.setup_cost == pytest.approx(10 * low.setup_cost, abs=0.1)
        assert high.setup_time == pytest.approx(1.5 * low.setup_time, abs=0.02)
    for plant, factor in ((tight, 0.9 * 1.2), (normal, 1.2)):
        demand = lots_problem(plant).stocking.demand
        work = sum(
            units / 2 * rate.time_per_unit + rate.setup_time
            for rate in plant.rates
            for units in demand[lots_problem(plant).item_index[rate.item]]
        )
        assert plant.capacity[0].minutes == round(factor * work / (2 * 12))


def test_the_large_plant_has_family_changeovers_and_a_machine_for_every_item():
    plant = large_plant()
    assert lots_problem(plant).shape == (20, 250, 26)
    assert lots_problem(plant).making.eligible.any(axis=0).all()
    assert len(plant.changeovers) == 25 * 25


def test_an_idle_machine_is_started_with_part_of_its_next_lot():
    plant = one_line([("A", "W2", 30)], item={"holding_cost": 2}, rate={"min_lot": 10})
    judged = started_everywhere(plant, plan_of(("W2", "A", 30)))
    assert judged.plan == plan_of(("W1", "A", 10), ("W2", "A", 20))
    assert judged.objective == 50 + 2 * 10
