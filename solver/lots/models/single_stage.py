"""R1 and R2 (Ferreira, Almada-Lobo and Morabito): a tank and its line as one machine.

A changeover takes the longer of the two stages' times, and a batch's limits become a lot's.
Every lot pays a changeover, even after its own item, unless w marks its micro-period as idle.
"""

from collections.abc import Callable
from functools import partial

import mip

from solver.lots.models.micro_periods import MicroPeriod, MicroPeriods


class R1(MicroPeriods):
    def parts(self) -> list[Callable[[], None]]:
        return [
            self.add_micro_periods,  # (21)
            partial(self.add_changeovers, with_tank=True),  # Their costs in (16).
            self.link_changeovers,
            self.size_batches,
            self.require_min_lots,
            self.fit_capacity,  # (20)
            self.balance_stocks,  # (17)
        ]

    def link_changeovers(self) -> None:
        for micro in self.micro_periods:
            self.link_by_pairs(micro)  # (23)
            for item, changes in micro.into.items():
                self.model += mip.xsum(changes.values()) <= micro.state[item]  # (24)

    def size_batches(self) -> None:
        for (m, t), micros in self.within.items():
            for item in micros[0].quantity:
                least = float(self.problem.making.least[m, item])  # LB
                repeat = self.problem.change(m, item, item, t)
                earlier = None
                for micro in micros:
                    idle = self._add_idle(micro, item, float(repeat.minutes), float(repeat.cost))
                    running = micro.state[item] - idle
                    self.model += micro.quantity[item] <= micro.largest[item] * running  # (18)
                    if least:
                        self.model += micro.quantity[item] >= least * running  # (19)
                    if earlier is not None:
                        self.model += earlier <= idle  # (22)
                    earlier = idle

    def _add_idle(self, micro: MicroPeriod, item: int, minutes: float, cost: float) -> mip.Var:
        """w, which takes back the item's changeover to itself in (16) and (20)."""
        idle = self.add_setup(micro.name("idle", item), micro.slot, -cost)
        micro.minutes.append(-minutes * idle)
        # Not printed: otherwise a machine could change its item while idle, and skip the batch.
        self.model += idle <= micro.into[item].get(item, 0)
        return idle


class R2(R1):
    def link_changeovers(self) -> None:
        for micro in self.micro_periods:
            self.link_by_flow(micro)  # (26), (27)
