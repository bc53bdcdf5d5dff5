from tests.solver.pull.conftest import short_runs

__all__ = ["short_runs"]
