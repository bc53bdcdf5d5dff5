"""The pull question of a plant, as arrays over the items that have demand."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats
from solver.messages import Finding, Message
from solver.plant import Plant, Rate, per_plant

USUAL_SERVICE_LEVEL = 0.95
TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class PullProblem:
    machine: str
    minutes_per_day: float
    whole_units: bool
    items: tuple[str, ...]
    position: dict[str, int]
    demand: Floats  # Units a day.
    unit_minutes: Floats
    setup_minutes: Floats
    holding: Floats
    target: Floats  # The service level to reach.
    min_lot: Floats
    max_lot: Floats
    dormant: dict[str, float]  # The items with no demand, and their setup minutes.
    holding_of: dict[str, float]  # Dormant items too.
    faults: tuple[Message, ...]  # With any, there is no question to answer.
    warnings: tuple[Finding, ...]

    @property
    def running(self) -> float:
        """The share of time that making the units takes, whatever the policy."""
        return float(self.demand @ self.unit_minutes) / self.minutes_per_day

    def demand_per_pitch(self, pitch: float) -> Floats:
        return self.demand * pitch / self.minutes_per_day

    def load(self, pitch: float, lots: Floats) -> float:
        """The share of pitches that make a lot."""
        return float((self.demand_per_pitch(pitch) / lots).sum())

    def full_lots(self, pitch: float) -> Floats:
        """The largest lots that fit the pitch; infinite where a unit takes no time."""
        room = pitch - self.setup_minutes + TOLERANCE / 100
        lots = np.full(len(room), np.inf)
        np.divide(room, self.unit_minutes, out=lots, where=self.unit_minutes > 0)
        lots[room < 0] = 0
        return np.floor(lots) if self.whole_units else np.floor(lots * 1e4) / 1e4

    def shortest_pitch(self, lots: Floats) -> float:
        """Rounded up to a hundredth of a minute. Dormant items can still be set up within it."""
        minutes = [*(self.setup_minutes + lots * self.unit_minutes), *self.dormant.values(), 0.01]
        return float(np.ceil(max(minutes) * 100 - TOLERANCE / 10) / 100)


@per_plant
def pull_problem(plant: Plant) -> PullProblem:
    machine, rates = _machine(plant)
    costs = {item.name: item.holding_cost for item in plant.items}
    holding = {row.item: 1.0 if (h := costs[row.item]) is None else h for row in plant.pull}
    rows = [row for row in plant.pull if row.demand_per_day > 0 and row.item in rates]
    own = [rates[row.item] for row in rows]
    levels = [
        plant.settings.service_level if row.service_level is None else row.service_level
        for row in rows
    ]
    target = np.array([USUAL_SERVICE_LEVEL if level is None else level for level in levels])
    names = tuple(row.item for row in rows)
    return PullProblem(
        machine=machine,
        minutes_per_day=plant.settings.minutes_per_day,
        whole_units=plant.settings.whole_units,
        items=names,
        position={name: index for index, name in enumerate(names)},
        demand=np.array([row.demand_per_day for row in rows], float),
        unit_minutes=np.array([rate.time_per_unit for rate in own], float),
        setup_minutes=np.array([rate.setup_time for rate in own], float),
        holding=np.array([holding[name] for name in names], float),
        target=target,
        min_lot=np.array([rate.min_lot for rate in own], float),
        max_lot=np.array([np.inf if rate.max_lot is None else rate.max_lot for rate in own], float),
        dormant={
            row.item: rates[row.item].setup_time if row.item in rates else 0.0
            for row in plant.pull
            if row.demand_per_day <= 0
        },
        holding_of=holding,
        faults=_faults(plant, machine, rates, dict(zip(names, target, strict=True))),
        warnings=_warnings(plant, machine, None in levels),
    )


def _machine(plant: Plant) -> tuple[str, dict[str, Rate]]:
    """The first machine that makes the most of the demanded items, and its rates."""
    demanded = {row.item for row in plant.pull if row.demand_per_day > 0}
    rates: dict[str, dict[str, Rate]] = {machine.name: {} for machine in plant.machines}
    for rate in plant.rates:
        rates[rate.machine][rate.item] = rate
    name = max(rates, key=lambda machine: len(demanded & rates[machine].keys()), default="")
    return name, rates.get(name, {})


def _faults(
    plant: Plant, machine: str, rates: dict[str, Rate], targets: dict[str, float]
) -> tuple[Message, ...]:
    if not machine:
        return (Message("A pull policy needs one machine. Add it to Machines and Rates."),)
    faults = [
        Message(
            "{machine} cannot make {item}, and a pull policy is for one machine. "
            "Add a row to Rates, or take the item out of Pull.",
            machine=machine,
            item=row.item,
        )
        for row in plant.pull
        if row.demand_per_day > 0 and row.item not in rates
    ]
    faults += [
        Message(
            "No stock gives {item} a service level of 100% when demand is random. "
            "Ask for less, such as 99.5%.",
            item=item,
        )
        for item, target in targets.items()
        if target >= 1
    ]
    if plant.settings.minutes_per_day <= 0:
        faults.append(Message("Minutes per day must be above 0. Change it in Settings."))
    return tuple(faults)


def _warnings(plant: Plant, machine: str, level_missing: bool) -> tuple[Finding, ...]:
    messages = []
    if level_missing:
        messages.append(
            Message(
                "Items with no Service level in Pull or Settings are planned for {level}%.",
                level=100 * USUAL_SERVICE_LEVEL,
            )
        )
    if len(plant.machines) > 1:
        messages.append(
            Message("A pull policy is for one machine. This one is for {machine}.", machine=machine)
        )
    if any(row.machine in (None, machine) for row in plant.changeovers):
        messages.append(
            Message("Changeovers are not applied to a pull policy: each lot takes its Setup time.")
        )
    if plant.shifts or plant.downtime:
        messages.append(
            Message("Shifts and Downtime are not applied to a pull policy; Minutes per day is.")
        )
    return tuple(Finding(message, "warning") for message in messages)
