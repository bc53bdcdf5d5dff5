"""Progress from a running HiGHS solve, which python-mip does not offer."""

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import cffi
import mip
import mip.highs

IMPROVING_SOLUTION = 4
MIP_INTERRUPT = 6

# python-mip declares the layout of an older HiGHS. This is the head of 1.15's, which is why
# pyproject.toml holds highsbox to that release.
_ffi = cffi.FFI()
_ffi.cdef(
    """
    typedef struct {
        void *owner; int log_type; double seconds; int iterations[3]; double objective;
        int64_t nodes; int64_t lp_iterations; double best; double bound; double gap;
        double *solution; int solution_size;
    } Progress;
    """
)


@contextmanager
def listening(
    model: mip.Model,
    on_solution: Callable[[Sequence[float]], None] | None,
    on_bound: Callable[[float], bool],
) -> Iterator[None]:
    library, highs, ffi = model.solver._lib, model.solver._model, mip.highs.ffi
    failures: list[Exception] = []

    @ffi.callback("HighsCCallbackType")
    def hear(event: int, _text: Any, out: Any, orders: Any, _data: Any) -> None:
        progress: Any = _ffi.cast("Progress *", int(ffi.cast("uintptr_t", out)))
        try:
            if event == MIP_INTERRUPT:
                orders.user_interrupt = on_bound(progress.bound) or bool(failures)
            elif on_solution and progress.solution_size == model.num_cols:
                on_solution(_ffi.unpack(progress.solution, progress.solution_size))
        except Exception as error:  # It cannot cross the C library, so it is raised afterwards.
            failures.append(error)

    # python-mip's table of statuses lacks "interrupted"; it means the same as running out of time.
    def status() -> Any:
        try:
            return type(model.solver).get_status(model.solver)
        except KeyError:
            solved = model.solver._has_primal_solution()
            return getattr(mip.OptimizationStatus, "FEASIBLE" if solved else "NO_SOLUTION_FOUND")

    model.solver.get_status = status
    library.Highs_setCallback(highs, hear, ffi.NULL)
    for event in IMPROVING_SOLUTION, MIP_INTERRUPT:
        library.Highs_startCallback(highs, event)
    # Freeing an old model in a callback would reset the scheduler under the running solve.
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
        for event in IMPROVING_SOLUTION, MIP_INTERRUPT:
            library.Highs_stopCallback(highs, event)
        del model.solver.get_status
    if failures:
        raise failures[0]
