"""A process is really killed while it works on a project."""

import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from solver.runner import evaluate
from storage.project import Project
from storage.scenarios import Contents
from tests.plants import random_plant
from tests.ui.victim import stamped_plan, stamped_plant
from ui.project.open_project import LockedProject, NotEditableError

PLANT = random_plant(1, items=60, machines=4, periods=20, features=["backlog", "changeovers"])


@pytest.fixture
def path(tmp_path):
    return Project.create(tmp_path / "plant.lotwright", Contents.of(PLANT)).path


@contextmanager
def victim(path, activity):
    """Yields once the first step is saved. The list then gets every step that was reported."""
    command = [sys.executable, "-m", "tests.ui.victim", str(path), activity]
    root = Path(__file__).parents[2]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=root) as process:
        try:
            steps = [float(process.stdout.readline())]
            yield process, steps
        finally:
            # On Windows, a virtual environment's python.exe only launches the real one.
            worker = psutil.Process(process.pid)
            launched = worker.children() if sys.platform == "win32" else []
            for each in (*launched[: sys.prefix != sys.base_prefix], worker):
                each.kill()
        steps += map(float, process.stdout.read().split())


def reopened(path):
    locked = LockedProject.open(path)  # Past the dead process's lock.
    locked.lock.unlock()
    return locked.project.contents.current


@pytest.mark.parametrize("activity", ["edit", "import"])
@pytest.mark.parametrize("moment", ["while writing", 0.11])
def test_every_finished_step_survives_and_none_is_half_there(path, activity, moment):
    with victim(path, activity) as (process, steps):
        if moment == "while writing":
            journal = Path(f"{path}-journal")
            while not journal.exists():
                assert process.poll() is None
        else:
            time.sleep(moment)
    scenario = reopened(path)
    step = scenario.plan.lots[0].quantity
    assert step in (steps[-1], steps[-1] + 1)
    assert scenario.plan == stamped_plan(PLANT, step)
    assert scenario.plant == (PLANT if activity == "edit" else stamped_plant(PLANT, step))


def test_a_kill_during_a_solve_keeps_the_plan_and_leaves_no_process(path):
    with victim(path, "solve") as (process, _):
        solvers = psutil.Process(process.pid).children(recursive=True)
        with pytest.raises(NotEditableError, match="already open in another window"):
            LockedProject.open(path)
    scenario = reopened(path)
    assert evaluate(scenario.plant, scenario.plan).plan.lots
    _, alive = psutil.wait_procs(solvers, timeout=5)
    assert solvers
    assert [each for each in alive if each.status() != psutil.STATUS_ZOMBIE] == []
