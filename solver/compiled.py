"""The decorators for compiled kernels, with a cache in a folder that the user can write to."""

import hashlib
import inspect
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs
from numba.core.compiler import Compiler

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile on first call. The GIL is released, so a worker still notices a lost supervisor."""
    return _compile(function)


def inline_kernel(function: F) -> F:
    """A small kernel for hot loops, which the compiler pastes into its callers."""
    return _compile(function, forceinline=True)


def lean_kernel(function: F) -> F:
    """An inline kernel that makes no array, so the arrays it is given need no reference counts.

    It can be called from other kernels only.
    """
    return _compile_lean(function, forceinline=True)


def called_kernel(function: F) -> F:
    """A lean kernel that is too large to paste into each caller, which would be slow to compile.

    It takes its arrays `by_reference`.
    """
    return _compile_lean(function, pipeline_class=_Unaliased)


class _Unaliased(Compiler):
    """Promises that nothing writes to a reference, so what it holds need be loaded only once."""

    def define_pipelines(self) -> Any:
        self.state.flags.noalias = True
        return super().define_pipelines()


def _compile_lean(function: F, **flags: Any) -> F:
    compiled: Any = _compile(
        function, _nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True, **flags
    )
    template = compiled.get_call_template

    # numba would compile it again for each constant argument and each width of integer.
    def widened(arguments: Any, keywords: Any) -> Any:
        whole = numba.types.Integer
        plain = [numba.types.unliteral(argument) for argument in arguments]
        return template([numba.int64 if isinstance(a, whole) else a for a in plain], keywords)

    compiled.get_call_template = widened
    return compiled


def lean_loop(function: F) -> F:
    """A kernel that Python calls, and that makes no array: the loop around lean kernels."""
    return _compile(function, _nrt=False, no_cfunc_wrapper=True)


@contextmanager
def lightly_optimised() -> Iterator[None]:
    """For kernels that are mostly branches: they compile much sooner, and run nearly as fast."""
    usual = numba.config.OPT
    numba.config.OPT = type(usual)(1)
    try:
        yield
    finally:
        numba.config.OPT = usual


def is_compiled(function: Any) -> bool:
    """Whether a first call would be quick, here or because another process has cached it."""
    folder = function.stats.cache_path
    cached = folder and any(Path(folder).glob(f"*.{function.__name__}-*.nbc"))
    return bool(function.signatures or cached)


def _compile(function: F, **flags: Any) -> F:
    folder = _cache_folder(Path(inspect.getfile(function)).parent)
    flags |= {"nogil": True}
    if folder is not None:
        numba.config.CACHE_DIR = str(folder)
        try:
            return numba.njit(cache=True, error_model="numpy", **flags)(function)
        except RuntimeError:
            pass  # Nowhere to cache: slower to start, but it works.
    return numba.njit(error_model="numpy", **flags)(function)


@cache
def _cache_folder(package: Path) -> Path | None:
    """Named after the package's kernels, since numba misses a change in another file's callee."""
    digest = hashlib.sha256(numba.__version__.encode())
    for path in sorted(package.glob("*.py")):
        source = path.read_bytes()
        if b"solver.compiled" in source or b"NamedTuple" in source:
            digest.update(source)
    root = os.environ.get("LOTWRIGHT_CACHE_DIR") or platformdirs.user_cache_dir("Lotwright", False)
    folder = Path(root) / "kernels" / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder
