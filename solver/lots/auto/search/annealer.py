"""Cools the compiled search against the clock."""

import time
from collections.abc import Callable, Iterator
from typing import Any

import numba
import numpy as np

from solver.compiled import lightly_optimised
from solver.lots.auto.draft import Draft
from solver.lots.auto.held import Held
from solver.lots.auto.search.anneal import anneal
from solver.lots.auto.search.cooling import Cooling
from solver.lots.auto.search.editing import Transfer, transfer
from solver.lots.auto.search.layout import BEST
from solver.lots.auto.search.moves import opening, sequel
from solver.lots.auto.search.packing import Packer
from solver.lots.auto.search.reference import Reference
from solver.lots.auto.traits import Traits

CHUNK_SECONDS = 0.02
REPORT_SECONDS = 0.7


class Annealer:
    """With a `change_penalty`, each run that differs from the planner's plan costs that much."""

    def __init__(self, traits: Traits, held: Held, seed: int, change_penalty: float = 0.0) -> None:
        self.traits = traits
        self.change_penalty = change_penalty
        self.packer = Packer(traits, held, seed, change_penalty)
        self.search = self.packer.pack(held.draft)
        self.moves = 2000

    @lightly_optimised()
    def compile(self) -> None:
        """Do this before any clock is running."""
        anneal(self.search, 0, 1.0, 1.0, True)

    @lightly_optimised()
    def help_compile(self) -> None:
        """Cache the kernels that another process, which is in `compile`, will need last."""
        search, move = Reference(numba.typeof(self.search)), numba.typeof(Transfer(0, 0, 0, 0, 0.0))
        kernels: Any = (sequel, move), (opening, numba.int64), (transfer, move)
        for kernel, argument in kernels:
            kernel.compile((search, argument))

    def cool(
        self,
        start: Draft,
        seconds: float,
        cooling: Cooling,
        clock: Callable[[], float] = time.monotonic,
        moves: int | None = None,
    ) -> Iterator[Draft]:
        """Drafts along the way, and last the best. `moves` fixes the work between two ticks."""
        self.search = self.packer.pack(start)
        scale = max(self.traits.cost_scale, self.change_penalty)
        began = reported_at = now = clock()
        reported, has_left = None, bool(self.change_penalty)
        while (done := (now - began) / seconds) < 1:
            temperature, strictness = cooling.at(done, self.traits.boldness)
            temperature *= scale
            anneal(
                self.search, moves or self.moves, temperature, strictness, self.traits.order_matters
            )
            spent, now = clock() - now, clock()
            chunk = min(CHUNK_SECONDS, seconds / 100)
            self.moves = int(self.moves * min(2, max(0.5, chunk / max(spent, 1e-6)))) + 10
            if not has_left and done > 0.3:
                # By now the start is forgotten, so the run is judged by what it finds itself.
                has_left, self.search.totals["cost"][BEST] = True, np.inf
            best = self.search.totals[BEST].item()
            if now - reported_at > REPORT_SECONDS and best != reported:
                reported_at, reported = now, best
                yield self.packer.unpack_best(self.search)
        yield self.packer.unpack_best(self.search)
