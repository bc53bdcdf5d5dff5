"""A plant as a flow shop: jobs, machines and stages by position, with their times."""

import math

import numpy as np

from solver.arrays import Floats, Ints
from solver.changeovers import UNPREPARED, changeover_table
from solver.plant import Plant, per_plant

TOLERANCE = 5e-5  # Minutes. Two times that are closer than this are the same.


class Shop:
    """Positions follow the plant's rows. A machine without a stage takes no part."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self.job_at = {job.name: index for index, job in enumerate(plant.jobs)}
        self.machine_at = {machine.name: index for index, machine in enumerate(plant.machines)}
        item_at = {item.name: index for index, item in enumerate(plant.items)}
        stage_at = {stage.name: index for index, stage in enumerate(plant.stages)}

        self.item = [item_at[job.item] for job in plant.jobs]
        self.release = [job.release for job in plant.jobs]
        self.stage = [stage_at.get(machine.stage or "", -1) for machine in plant.machines]
        self.available = [machine.available_from for machine in plant.machines]
        self.initial = [item_at.get(m.initial_item or "", UNPREPARED) for m in plant.machines]
        self.transport = [stage.transport_time for stage in plant.stages]
        self.machines = [
            [machine for machine, at in enumerate(self.stage) if at == stage]
            for stage in range(len(plant.stages))
        ]

        per_unit = np.full((len(plant.items), len(plant.machines)), np.inf)
        self.usual_setup = np.zeros_like(per_unit)  # Item by machine: where no changeover applies.
        for rate in plant.rates:
            where = item_at[rate.item], self.machine_at[rate.machine]
            if self.stage[where[1]] >= 0:
                per_unit[where], self.usual_setup[where] = rate.time_per_unit, rate.setup_time
        quantity = np.array([job.quantity for job in plant.jobs], float)
        # Job by machine; infinite where the machine cannot take the job.
        self.minutes: Floats = per_unit[self.item]
        self.able = np.isfinite(self.minutes)
        np.multiply(self.minutes, quantity[:, None], out=self.minutes, where=self.able)
        self.visits = np.zeros((len(plant.jobs), len(plant.stages)), bool)
        for stage, machines in enumerate(self.machines):
            self.visits[:, stage] = self.able[:, machines].any(axis=1)
        self.routes: list[list[int]] = [np.flatnonzero(row).tolist() for row in self.visits]
        self.slots = [self._slots(stage) for stage in range(len(plant.stages))]
        self.changeovers = changeover_table(plant)

    def eligible(self, job: int, stage: int) -> list[int]:
        return [machine for machine in self.machines[stage] if self.able[job, machine]]

    def setups(
        self, machine: Ints | int, before: Ints | int, item: Ints | int
    ) -> tuple[Floats, Floats]:
        """Setup minutes between items, and how many of them need the job at the machine."""
        table = self.changeovers
        row = table.row_between(machine, before, item)
        usual = np.where(np.equal(before, item), 0.0, self.usual_setup[item, machine])
        minutes = np.where(row >= 0, table.minutes[row], usual)
        return minutes, np.where(table.anticipatory[row], 0.0, minutes)

    def _slots(self, stage: int) -> float:
        """Infinite where the buffer could hold every job that goes on from the stage."""
        slots = self.plant.stages[stage].buffer_slots
        going_on = self.visits[:, stage] & self.visits[:, stage + 1 :].any(axis=1)
        return math.inf if slots is None or slots >= going_on.sum() else slots


@per_plant
def flow_shop(plant: Plant) -> Shop:
    return Shop(plant)
