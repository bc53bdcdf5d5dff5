"""The burn-in paper's model (Ulbricht, Volpi and Joner), after Meyr's GLSP for parallel lines."""

from collections.abc import Callable

from solver.lots.models.micro_periods import MicroPeriods


class Glsp(MicroPeriods):
    def parts(self) -> list[Callable[[], None]]:
        return [
            self.add_micro_periods,  # (10), (12), (13)
            self.add_changeovers,  # Their costs in (1).
            self.link_changeovers,  # (11)
            self.require_setups,  # (6)
            self.require_min_lots,  # (7)
            self.fit_capacity,  # (5)
            self.balance_stocks,  # Test cells and stores: (2) to (4), (8), (9).
        ]
