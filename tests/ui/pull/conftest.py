from tests.solver.pull.conftest import short_runs
from tests.ui.window.conftest import launch

__all__ = ["launch", "short_runs"]
