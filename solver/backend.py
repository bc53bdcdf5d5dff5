"""The one place that creates a python-mip model, sets its options and runs it."""

import errno
import gzip
import math
import os
from collections.abc import Callable, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import mip

from solver.messages import InputError, Message

Status = mip.OptimizationStatus
# With this presolve rule, HiGHS 1.15 has called a feasible model infeasible.
DOUBLETON_EQUATIONS = 1 << 9


@dataclass(frozen=True)
class Outcome:
    solved: bool  # The variables hold a solution.
    optimal: bool  # For this model, which may allow less than the rules do.
    infeasible: bool
    bound: float | None


def new_model(backend: str = "highs", seed: int = 0, threads: int = 1) -> mip.Model:
    """HiGHS fixes its number of threads at the first solve in a process."""
    # Unnamed, python-mip would pick Gurobi wherever it is installed.
    model = mip.Model(sense=mip.MINIMIZE, solver_name=mip.CBC if backend == "cbc" else mip.HIGHS)
    model.verbose = 0
    model.threads = threads
    model.seed = seed % 2**31
    set_highs_options(model, random_seed=seed % 2**31, presolve_rule_off=DOUBLETON_EQUATIONS)
    return model


def set_highs_options(model: mip.Model, **options: bool | int | float | str) -> None:
    """Options that python-mip does not pass on. They are ignored on CBC."""
    if not _is_highs(model):
        return
    for name, value in options.items():
        kind = {bool: "bool", int: "int", float: "double", str: "string"}[type(value)]
        getattr(model.solver, f"_set_{kind}_option_value")(name, value)


def optimise(
    model: mip.Model,
    seconds: float,
    *,
    gap: float = 1e-7,
    relax: bool = False,
    on_solution: Callable[[Sequence[float]], None] | None = None,
    on_bound: Callable[[float], bool | None] | None = None,
) -> Outcome:
    """Solve for about `seconds`; a large model can overrun, so report plans as they come.

    On HiGHS, `on_solution` gets each better solution, indexed by `Var.idx`, and `on_bound` gets
    the current bound and may return True to end the solve.
    """
    model.max_mip_gap = gap
    with _callbacks(model, on_solution, on_bound):
        status = model.optimize(max_seconds=max(seconds, 0.01), relax=relax)
    optimal = status == Status.OPTIMAL
    bound = None
    if relax or not model.num_int:
        bound = model.objective_value if optimal else None
    elif status in (Status.OPTIMAL, Status.FEASIBLE, Status.NO_SOLUTION_FOUND):
        bound = model.solver.get_objective_bound()
    return Outcome(
        solved=optimal or status == Status.FEASIBLE,
        optimal=optimal,
        infeasible=status in (Status.INFEASIBLE, Status.INT_INFEASIBLE),
        bound=bound if bound is not None and abs(bound) < 1e20 else None,
    )


def save_model(model: mip.Model, path: Path) -> None:
    if path.suffix.lower() not in (".lp", ".mps"):
        raise InputError(Message("Name the model file .lp or .mps: {path}", path=path))
    try:
        path.write_bytes(_model_text(model, path.suffix.lower()))
    except OSError as error:
        message = Message("{path} cannot be written: {reason}", path=path, reason=error.strerror)
        raise InputError(message) from error


def _model_text(model: mip.Model, suffix: str) -> bytes:
    """The solvers do not say why they cannot write, and CBC renames and compresses its file."""
    with TemporaryDirectory() as folder:
        model.write(str(Path(folder) / f"model{suffix}"))
        for written in Path(folder).iterdir():
            content = written.read_bytes()
            return gzip.decompress(content) if written.suffix == ".gz" else content
    raise OSError(errno.EIO, os.strerror(errno.EIO))


def _is_highs(model: mip.Model) -> bool:
    return model.solver_name.upper() == "HIGHS"


@contextmanager
def _callbacks(
    model: mip.Model,
    on_solution: Callable[[Sequence[float]], None] | None,
    on_bound: Callable[[float], bool | None] | None,
) -> Any:
    if not _is_highs(model) or not (on_solution or on_bound):
        yield
        return
    from solver.highs_callbacks import listening

    def bound_if_finite(bound: float) -> bool:
        return bool(on_bound and math.isfinite(bound) and on_bound(bound))

    with listening(model, on_solution, bound_if_finite):
        yield
