"""How temperature and strictness change over one run of the search."""

from dataclasses import dataclass

QUENCH = 0.06  # The share of a run, at its end, that freezes the plan and clears every violation.


@dataclass(frozen=True)
class Cooling:
    """Each pair is a first and a last value. A machine is overloaded once in strictness + 1."""

    temperatures: tuple[float, float]  # As multiples of the mean cost of a changeover.
    strictnesses: tuple[float, float]

    def at(self, done: float, boldness: float) -> tuple[float, float]:
        """`boldness` heats a plant that has dearer choices than its changeovers."""
        quench = max(0.0, 1 - (1 - done) / QUENCH)
        temperature = _between(self.temperatures, done) * boldness
        return temperature * 0.01**quench, _between(self.strictnesses, done) * 1000**quench


STRICT = Cooling((0.8, 0.045), (1.5, 20))
LAX = Cooling((0.5, 0.03), (1, 2))
REHEAT = Cooling((0.08, 0.02), (5, 20))


def _between(ends: tuple[float, float], done: float) -> float:
    return ends[0] * (ends[1] / ends[0]) ** done
