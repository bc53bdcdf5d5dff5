import io
import json
import signal
import subprocess
import sys
from dataclasses import fields, replace
from pathlib import Path
from types import SimpleNamespace

import pytest

from solver import runner
from solver.kind import KIND_NAMES, kind_named
from solver.lots.plan import Lot, LotPlan
from solver.messages import Message
from solver.result import NoPlanError, Options
from storage import evaluate, export_result, read_plan, write_plant
from storage.project import Project
from storage.scenarios import Contents
from tests.example_results import example_path
from tests.small_plant import small_result
from ui import cli
from ui.cli.arguments import build_parser
from ui.cli.commands import run_command

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_plant(small_result().plant, Path("plant.xlsx"))
    export_result(small_result(), "plan.json")


@pytest.fixture
def command(capsys):
    def run(line):
        status = cli.run(line.split() if isinstance(line, str) else line)
        out, run.err = capsys.readouterr()
        run.out = json.loads(out, parse_constant=pytest.fail) if "--json" in line else out
        return status

    return run


def solving_with(monkeypatch, solve):
    monkeypatch.setattr(runner, "solve", lambda plant, options, **rest: solve(options, **rest))


def test_every_command_flag_and_method_is_documented():
    page = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    parser = build_parser()
    commands = next(action.choices for action in parser._actions if action.dest == "command")
    assert tuple(commands) == cli.COMMANDS
    words = [method for kind in KIND_NAMES for method in kind_named(kind).methods]
    for each in (parser, *commands.values()):
        words += [action.option_strings[-1] for action in each._actions if action.option_strings]
    assert [word for word in words if f"`{word}`" not in page and f"`{word} " not in page] == []
    assert all(f"lotwright {name} " in page for name in commands)


def test_each_flag_reaches_its_option(command, monkeypatch):
    seen = []
    solving_with(monkeypatch, lambda options, **_: seen.append(options) or small_result())
    command(
        "solve plant.xlsx --kind lots --method glsp --time-limit 7 --seed 3 --threads 99 --repair "
        "--keep plan.json --backend cbc --micro-periods 4 --fix-by machine-period --save-model m.lp"
    )
    assert all(getattr(seen[0], f.name) != getattr(Options(), f.name) for f in fields(Options))


@pytest.mark.parametrize(("starting", "left"), [(2, 58), (30, 54)])
def test_starting_counts_towards_the_time_limit_up_to_a_tenth(starting, left, monkeypatch):
    seen = []
    solving_with(monkeypatch, lambda options, **_: seen.append(options) or small_result())
    monkeypatch.setattr("ui.cli.commands.time", SimpleNamespace(monotonic=lambda: starting))
    run_command(["solve", "plant.xlsx"], began=0)
    assert seen[0].time_limit == left


def test_the_published_burn_in_plan_costs_1360(command):
    plan = ROOT / "tests" / "data" / "burn-in-paper.plan.json"
    assert command(["evaluate", str(example_path("burn-in")), str(plan), "--json"]) == 0
    costs = {name: cost for name, cost in command.out["costs"].items() if cost}
    assert costs == {"setup": 70, "production": 1122, "empty_slots": 168}
    assert (command.out["objective"], command.out["bound"]) == (1360, None)


def test_solve_holds_the_pins_of_an_exported_plan_and_exports_again(command):
    result = small_result()
    pin = Lot("Line 2", "Mon", "Lime", 7.0, pinned=True)
    gone = Lot("Line 9", "Mon", "Lime", 7.0, pinned=True)
    export_result(evaluate(result.plant, LotPlan((*result.plan.lots, pin, gone))), "plan.xlsx")
    assert command("solve plant.xlsx --keep plan.xlsx --time-limit 1 --out plan.xlsx --json") == 0
    assert "s left" in command.err
    assert any("Line 9" in problem["message"] for problem in command.out["problems"])
    assert pin in read_plan(result.plant, "plan.xlsx").lots


@pytest.mark.parametrize(("quantity", "status"), [(1, "short"), (999, "invalid")])
def test_a_plan_that_is_not_valid_exits_1(command, quantity, status):
    plan = LotPlan((Lot("Line 1", "Mon", "Cola", quantity),))
    export_result(evaluate(small_result().plant, plan), "plan.json")
    assert command("evaluate plant.xlsx plan.json --json") == 1
    assert command.out["status"] == status
    assert command("evaluate plant.xlsx plan.json") == 1
    assert "Lime" in command.out


def test_no_plan_exits_1(command, monkeypatch):
    def fail(*_, **__):
        raise NoPlanError(Message("No plan was found."), float("inf"))

    solving_with(monkeypatch, fail)
    assert command("solve plant.xlsx --method glsp --out out.xlsx --json") == 1
    assert (command.out["kind"], command.out["objective"]) == ("lots", None)
    assert "No plan" in command.err
    assert not Path("out.xlsx").exists()


def test_unlimited_capacity_is_null(command):
    plant = small_result().plant
    periods = tuple(replace(period, start=None, end=None) for period in plant.periods)
    write_plant(replace(plant, periods=periods, shifts=()), Path("plant.xlsx"))
    assert command("evaluate plant.xlsx plan.json --json") == 0
    assert command.out["capacity"]["Line 1"] == [None, None]


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("solve missing.xlsx", "missing.xlsx"),
        ("solve plant.xlsx --seed x", "--seed"),
        ("solve plant.xlsx --method magic", "magic"),
        ("solve plant.xlsx --time-limit nan", "time limit"),
        ("solve plant.xlsx --kind pull", "Pull"),
        ("solve plant.xlsx --repair", "--keep"),
        ("solve plant.xlsx --save-model m.lp", "--method"),
        ("solve plant.xlsx --out nowhere/plan.xlsx", "no folder"),
        ("solve plant.xlsx --out plan.pdf", ".xlsx"),
        ("solve plant.xlsx --out ./plant.xlsx", "plant's own"),
        ("evaluate plant.xlsx plant.xlsx", "not a plan"),
        ("evaluate plant.xlsx missing.json", "missing.json"),
        ("slove plant.xlsx", "invalid choice"),
    ],
)
def test_unusable_input_exits_2_before_any_solving(command, line, said):
    before = Path("plant.xlsx").read_bytes()
    assert command(f"{line} --json") == 2
    assert said in command.err
    assert "s left" not in command.err
    assert command.out["error"] == "unusable input"
    assert Path("plant.xlsx").read_bytes() == before


def test_an_export_that_fails_after_the_solve_is_saved_beside_it(command, monkeypatch):
    solving_with(monkeypatch, lambda *_, **__: Path("out.xlsx").mkdir() or small_result())
    assert command("solve plant.xlsx --out out.xlsx --json") == 2
    (spare,) = Path().glob("out *.xlsx")
    assert spare.name in command.err
    assert read_plan(small_result().plant, spare) == small_result().plan
    assert command.out["objective"] == 40


def test_ctrl_c_keeps_the_best_plan(command, monkeypatch):
    solve, handler = runner.solve, signal.getsignal(signal.SIGINT)

    def interrupted(plant, options, on_progress, **rest):
        def press(progress):
            if progress.best is not None:
                signal.raise_signal(signal.SIGINT)

        return solve(plant, options, on_progress=press, **rest)

    monkeypatch.setattr(runner, "solve", interrupted)
    plant = str(example_path("soft-drinks"))
    command(["solve", plant, "--time-limit", "9999", "--out", "out.xlsx", "--json"])
    assert command.out["lots"]
    assert "Stopped" in command.err
    assert Path("out.xlsx").exists()
    assert signal.getsignal(signal.SIGINT) == handler


def test_template_never_replaces_a_file_unasked(command):
    assert command("template plant.xlsx") == 2
    assert command("template plant.xlsx --example burn-in --overwrite") == 0
    assert command("check plant.xlsx") == 0
    assert "Test cells" in command.out
    assert command("template blank.xlsx") == 0
    assert command("check blank.xlsx") == 2


def test_a_csv_file_replaces_a_table(command):
    Path("today.csv").write_text("Item;Mon;Tue\nCola;100;0\nLime;60;60\n", encoding="utf-8")
    assert command("evaluate plant.xlsx plan.json --csv Demand=today.csv --json") == 0
    assert command.out["costs"]["holding"] == 0


def test_output_survives_an_old_code_page_and_no_console(monkeypatch):
    write_plant(small_result(name="工場 – Ñ").plant, Path("plant.xlsx"))
    console = io.TextIOWrapper(io.BytesIO(), "cp850")
    monkeypatch.setattr(sys, "stdout", console)
    assert cli.run(["check", "plant.xlsx"]) == 0
    assert "- Ñ" in console.buffer.getvalue().decode("cp850")
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert cli.run(["evaluate", "plant.xlsx", "plan.json", "--out", "out.xlsx"]) == 0


def test_the_command_line_loads_no_qt():
    line = ["evaluate", "plant.xlsx", "plan.json", "--json", "--out", "out.xlsx"]
    python = [sys.executable, "-X", "importtime", ROOT / "main.py"]
    ended = subprocess.run([*python, *line], capture_output=True, text=True)
    assert json.loads(ended.stdout)["status"] == "feasible"
    assert "openpyxl" in ended.stderr
    assert "PySide6" not in ended.stderr


def test_a_project_serves_as_plant_and_as_plan(command):
    result = small_result()
    path = str(Project.create(Path("works.lotwright"), Contents.of(result.plant, result.plan)).path)
    assert command(["evaluate", path, path, "--json"]) == 0
    assert command.out["objective"] == result.objective


def test_a_fault_is_not_mistaken_for_a_short_plan(command, monkeypatch):
    solving_with(monkeypatch, lambda *_, **__: 1 / 0)
    assert command("solve plant.xlsx") == 3
    assert "ZeroDivisionError" in command.err
