"""Whether a plant is fit for the solvers, wherever it came from."""

from solver.messages import InputError
from solver.plant import Plant
from storage.validate.doubts import doubts
from storage.validate.fault import Fault
from storage.validate.rows import row_faults
from storage.validate.rules import rule_faults

__all__ = ["Fault", "faults", "require_valid", "warnings"]


def faults(plant: Plant) -> list[Fault]:
    """Everything that makes the plant unusable."""
    return [*row_faults(plant), *rule_faults(plant)]


def warnings(plant: Plant) -> list[Fault]:
    """What is legal but probably wrong, in a plant without faults."""
    return list(doubts(plant))


def require_valid(plant: Plant) -> None:
    """Raises InputError with every fault of a plant that was made or changed in code."""
    if found := faults(plant):
        raise InputError(fault.placed() for fault in found)
