"""Run `auto` beside the papers' methods on folders of workbooks, of any kind, over several seeds.

The output folder gets each JSON result, runs.csv, table.md and profile.svg. A run that is already
in runs.csv is not repeated, so the same command resumes, and more seeds extend it.
"""

import argparse
import os
import platform
import shlex
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import psutil

from solver.kind import KIND_NAMES, kind_named, kinds_asked
from solver.lots.models.scope import simplest_model
from solver.messages import InputError
from solver.result import Options
from storage.workbook import read_workbook
from tests.benchmarks.solver_profile import svg
from tests.benchmarks.solver_runs import Task, append_run, measure, read_runs
from tests.benchmarks.solver_table import markdown

COMMAND = "python -m tests.benchmarks.solvers"


def main(argv):
    arguments = _parse(argv)
    workbooks = _workbooks(arguments.paths)
    tasks = [task for case, path in workbooks.items() for task in _tasks(case, path, arguments)]
    if not tasks:
        sys.exit("None of these methods accepts any of these workbooks.")
    (arguments.out / "results").mkdir(parents=True, exist_ok=True)
    record = arguments.out / "runs.csv"
    done = {task for task, run in read_runs(record).items() if run.status != "failed"}
    # Seed by seed, so that a benchmark cut short still covers every case.
    pending = sorted((task for task in tasks if task not in done), key=lambda task: task.seed)
    print(f"{len(pending)} of {len(tasks)} runs to do, each up to {arguments.time_limit:g} s.")
    with suppress(KeyboardInterrupt):
        _run_all(pending, workbooks, record, arguments)
    runs = read_runs(record)
    _write_report([runs[task] for task in tasks if task in runs], arguments.out, argv)


def _parse(argv):
    parser = argparse.ArgumentParser(prog=COMMAND, description=__doc__)
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="FOLDER", help="a folder of workbooks, or one")
    add(
        "--methods",
        nargs="+",
        default=["auto", "printed"],
        help="names of methods; 'printed' is each of the papers' methods that accepts the case, "
        "and 'simplest' leaves only the smallest such model for lots (default: auto printed)",
    )
    add("--kinds", nargs="+", choices=KIND_NAMES, default=KIND_NAMES)
    add("--seeds", nargs="+", type=int, default=[0, 1, 2], help="default: 0 1 2")
    add("--printed-seeds", nargs="+", type=int, help="other seeds for the papers' methods")
    add("--time-limit", type=float, default=60.0, help="default: 60")
    add("--threads", type=int, default=2, help="default: 2")
    add("--backend", choices=("highs", "cbc"), default="highs")
    add("--warm-up", type=float, default=60.0, help="seconds to compile a kind's kernels in")
    add("--out", type=Path, default=Path("build", "benchmark"), help="default: build/benchmark")
    arguments = parser.parse_args(argv)
    known = {"printed", "simplest"}.union(*(kind_named(k).methods for k in arguments.kinds))
    if unknown := sorted(set(arguments.methods) - known):
        parser.error(f"no such method: {', '.join(unknown)}")
    return arguments


def _workbooks(paths):
    found = {}
    for path in paths:
        if not path.exists():
            sys.exit(f"{path} does not exist.")
        for file in sorted(path.glob("[!~]*.xlsx")) if path.is_dir() else [path]:
            if not found.setdefault(file.stem, file).samefile(file):
                sys.exit(f"Two workbooks are named {file.stem}. Rename one.")
    return found


def _tasks(case, path, arguments):
    try:
        plant = read_workbook(path).plant
    except InputError as error:
        print(f"Leaving out {path}: {error.causes[0]}", file=sys.stderr)
        return
    settings = arguments.time_limit, arguments.threads, arguments.backend
    for kind in kinds_asked(plant):
        for method in _methods(plant, kind, arguments.methods) if kind in arguments.kinds else ():
            seeds = (method != "auto" and arguments.printed_seeds) or arguments.seeds
            yield from (Task(case, kind, method, seed, *settings) for seed in seeds)


def _methods(plant, kind_name, asked):
    kind = kind_named(kind_name)
    printed = [method for method in kind.methods if method != "auto"]
    wanted = set(asked)
    if "printed" in asked:
        wanted.update(printed)
    if "simplest" in asked:
        wanted.update([simplest_model(plant)] if kind_name == "lots" else printed)
    for method in kind.methods:
        if method in wanted:
            with suppress(InputError):
                kind.workers(plant, Options(kind=kind_name, method=method), None)
                yield method


def _run_all(tasks, workbooks, record, arguments):
    cache = Path(os.environ.get("LOTWRIGHT_CACHE_DIR") or arguments.out / "cache").resolve()
    for kind in KIND_NAMES:
        own = [task for task in tasks if (task.kind, task.method) == (kind, "auto")]
        if own and arguments.warm_up > 0:
            # A small case could be proven optimal, and end, before the kernels are compiled.
            task = max(own, key=lambda task: workbooks[task.case].stat().st_size)
            print(f"Warming up on {task.case}.", flush=True)
            measure(replace(task, time_limit=arguments.warm_up), workbooks[task.case], cache)
    for number, task in enumerate(tasks, 1):
        compiled = set(cache.rglob("*.nbc"))
        run, printed, log = measure(task, workbooks[task.case], cache)
        if set(cache.rglob("*.nbc")) - compiled:  # It spent some of its time compiling.
            run, printed, log = measure(task, workbooks[task.case], cache)
        results = arguments.out / "results"
        (results / f"{task.label}.log").write_text(log, encoding="utf-8")
        if printed.strip():
            (results / f"{task.label}.json").write_text(printed, encoding="utf-8")
        append_run(record, run)
        print(f"{number}/{len(tasks)} {task.label}: {run.status} {run.objective:,.2f}", flush=True)


def _write_report(runs, out, argv):
    memory = psutil.virtual_memory().total / 2**30
    report = (
        f"`{COMMAND} {shlex.join(argv)}`\n\n"
        f"{_processor()}, {os.cpu_count()} cores, {memory:.0f} GB, {platform.system()}, "
        f"Python {platform.python_version()}. Figures are medians over the seeds.\n\n"
        + markdown(runs)
    )
    (out / "table.md").write_text(report, encoding="utf-8")
    (out / "profile.svg").write_text(svg(runs), encoding="utf-8")
    print(f"\n{report}\nSaved in {out}.")


def _processor():
    """`platform.processor` is blank on Linux."""
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


if __name__ == "__main__":
    main(sys.argv[1:])
