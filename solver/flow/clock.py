"""Working minutes from Start as places on the clock, by the general shifts and downtime."""

from datetime import datetime, timedelta
from functools import lru_cache

from solver.calendar import WorkingTime, clock_time, working_time
from solver.plant import Downtime, Plant, Shift

LONGEST_DAYS = 3650  # Work beyond this runs on without pauses.


class Clock:
    """Covers at least `minutes` of work. Without a Start, a position is the working minute."""

    def __init__(self, plant: Plant, minutes: float) -> None:
        self.origin = plant.settings.start
        self.working = WorkingTime([], 0.0)
        days = 8
        while self.origin is not None and self.working.minutes <= minutes and days < LONGEST_DAYS:
            self.working = _working_time(plant.shifts, plant.downtime, self.origin, days)
            days *= 2

    def position(self, minutes: float, ending: bool = False) -> float:
        return float(self.working.position(minutes, ending))

    def time(self, minutes: float, ending: bool = False) -> datetime | float:
        """The clock time, or the minutes themselves in a plant without dates."""
        if self.origin is None:
            return minutes
        return clock_time(self.origin, self.position(minutes, ending))


@lru_cache(maxsize=16)
def _working_time(
    shifts: tuple[Shift, ...], downtime: tuple[Downtime, ...], origin: datetime, days: int
) -> WorkingTime:
    calendar = Plant(shifts=shifts, downtime=downtime)
    return working_time(calendar, None, origin, origin + timedelta(days))
