"""Moved to `problem`."""

from solver.arrays import Floats
from solver.flow.problem import TOLERANCE, flow_shop

__all__ = ["TOLERANCE", "Floats", "flow_shop"]
