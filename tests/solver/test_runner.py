import multiprocessing
import subprocess
import sys
from pathlib import Path
from threading import Event

import psutil
import pytest

from solver.lots.kind import KIND
from solver.messages import InputError
from solver.result import NoPlanError, Options
from solver.runner import solve
from tests.solver import workers
from tests.solver.lots.one_line import one_line, said

PLANT = one_line([("A", "W1", 5)])


@pytest.fixture
def run(monkeypatch):
    def with_workers(*team, time_limit=200, **arguments):
        monkeypatch.setattr(KIND, "workers", lambda *_: list(team))
        return solve(PLANT, Options(time_limit=time_limit), **arguments)

    yield with_workers
    assert not multiprocessing.active_children()


def test_workers_share_plans_and_a_proof_ends_the_solve(run):
    result = run(workers.reports_then_hangs, workers.improves_on_anothers_plan_and_proves_it)
    assert (result.status, result.objective, result.bound) == ("optimal", 50, 50)


def test_stop_keeps_the_best_plan(run):
    stop = Event()
    result = run(workers.reports_then_hangs, stop=stop, on_progress=lambda p: p.best and stop.set())
    assert (result.status, result.plan, result.bound) == ("feasible", workers.DEAR, None)


def test_low_priority_reaches_the_workers(run):
    stop, seen = Event(), []

    def look(progress):
        if progress.best:
            seen.extend(psutil.Process(c.pid).nice() for c in multiprocessing.active_children())
            stop.set()

    run(workers.reports_then_hangs, stop=stop, on_progress=look, low_priority=True)
    lowered = getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", min(psutil.Process().nice() + 10, 19))
    assert seen == [lowered]


def test_ctrl_c_keeps_the_best_plan(run):
    def interrupt(progress):
        if progress.best:
            raise KeyboardInterrupt

    assert run(workers.reports_then_hangs, on_progress=interrupt).plan == workers.DEAR


@pytest.mark.parametrize("worker", [workers.reports_then_crashes, workers.reports_then_raises])
def test_a_dead_worker_leaves_its_plan_and_is_mentioned(run, worker):
    result = run(worker)
    assert result.plan == workers.DEAR
    assert "stopped unexpectedly" in said(result)


def test_the_result_is_never_worse_than_the_start(run):
    assert run(workers.reports_then_hangs, start=workers.CHEAP, time_limit=1).plan == workers.CHEAP


def test_a_bound_above_a_valid_plan_is_not_shown(run):
    result = run(workers.claims_a_bound_above_its_plan)
    assert (result.status, result.bound) == ("feasible", None)


def test_a_workers_refusal_reaches_the_caller(run):
    with pytest.raises(InputError, match="Not with tanks"):
        run(workers.refuses, workers.reports_then_hangs)


def test_no_plan_is_an_error_that_keeps_the_bound(run):
    with pytest.raises(NoPlanError) as failure:
        run(workers.finds_nothing)
    assert failure.value.bound == 7


def test_every_unusable_option_is_named():
    with pytest.raises(InputError) as refusal:
        solve(PLANT, Options(method="magic", time_limit=0, threads=0, seed=-1, backend="x"))
    assert len(refusal.value.causes) == 5


def test_workers_end_when_their_supervisor_is_killed():
    script = """
import multiprocessing
from tests.solver.test_runner import KIND, PLANT, solve, workers
KIND.workers = lambda *_: [workers.reports_then_hangs]
solve(PLANT, on_progress=lambda p: p.best and print(multiprocessing.active_children()[0].pid))
"""
    command = [sys.executable, "-u", "-c", script]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[2]) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        psutil.Process(worker.ppid()).kill()
    _, alive = psutil.wait_procs([worker], timeout=20)
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in alive)
