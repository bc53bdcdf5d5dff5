"""One measured solve through the real command line, and the CSV file that keeps them all."""

import csv
import json
import math
import os
import statistics
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from pathlib import Path

import psutil

MAIN = Path(__file__).parents[2] / "main.py"
SAMPLE_SECONDS = 0.25
GRACE_SECONDS = 120  # Past the time limit, after which a solve counts as hung.


@dataclass(frozen=True)
class Task:
    case: str
    kind: str
    method: str
    seed: int
    time_limit: float
    threads: int
    backend: str

    @property
    def label(self):
        settings = f"{self.time_limit:g}s-{self.threads}t-{self.backend}"
        return f"{self.case}.{self.kind}.{self.method}.{settings}.seed{self.seed}"


@dataclass(frozen=True)
class Run:
    """A figure that the solve did not give is infinite, so that a median counts it as the worst."""

    task: Task
    status: str  # The result's own, or "no plan", "refused" or "failed".
    objective: float = math.inf  # Of a valid plan only.
    bound: float = -math.inf
    gap: float = math.inf
    seconds: float = math.inf  # The whole command, with start-up and reading the workbook.
    first_plan_seconds: float = math.inf  # From the start of the solve.
    peak_mb: float = math.inf


def median(runs, figure):
    return statistics.median(getattr(run, figure) for run in runs)


def measure(task, workbook, cache):
    """The run, what it printed, and its standard error. Kernels are cached in `cache`."""
    command = [sys.executable, str(MAIN), "solve", str(workbook), "--json"]
    for name, value in asdict(task).items():
        if name != "case":
            command += ["--" + name.replace("_", "-"), str(value)]
    environment = os.environ | {"LOTWRIGHT_CACHE_DIR": str(cache), "PYTHONUTF8": "1"}
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8") as output,
        tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as errors,
    ):
        began = time.monotonic()
        process = psutil.Popen(command, stdout=output, stderr=errors, env=environment)
        peak = _watch(process, began + task.time_limit + GRACE_SECONDS)
        spent = {"seconds": time.monotonic() - began, "peak_mb": peak / 1e6}
        output.seek(0)
        errors.seek(0)
        printed, log = output.read(), errors.read()
    return Run(task, **_figures(printed, log, process.returncode), **spent), printed, log


def _watch(process, deadline):
    """The peak resident bytes of the process and its children. Shared pages count in each."""
    peak = 0
    try:
        while process.poll() is None and time.monotonic() < deadline:
            with suppress(psutil.Error):  # One has just ended.
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(SAMPLE_SECONDS)
    finally:
        with suppress(psutil.Error):
            process.kill()  # Its workers end by themselves when it has gone.
        process.wait()
    return peak


def _figures(printed, log, exit_status):
    if exit_status == 2:
        return {"status": "refused"}
    if exit_status not in (0, 1) or "Traceback" in log:
        return {"status": "failed"}
    result = json.loads(printed) if printed.strip() else {}
    if result.get("objective") is None:
        return {"status": "no plan"}
    figures = {"status": result["status"]}
    if exit_status == 0:
        for name in ("objective", "bound", "gap", "first_plan_seconds"):
            if result[name] is not None:
                figures[name] = result[name]
    return figures


def append_run(path, run):
    row = asdict(run)
    row = row.pop("task") | row
    new = not path.exists()
    with path.open("a", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(row))
        if new:
            writer.writeheader()
        writer.writerow({k: "" if v in (math.inf, -math.inf) else v for k, v in row.items()})


def read_runs(path):
    """The latest run of each task."""
    if not path.exists():
        return {}

    def typed(record, row):
        return {f.name: f.type(row[f.name]) for f in fields(record) if row.get(f.name)}

    with path.open(encoding="utf-8", newline="") as file:
        runs = [Run(Task(**typed(Task, row)), **typed(Run, row)) for row in csv.DictReader(file)]
    return {run.task: run for run in runs}
