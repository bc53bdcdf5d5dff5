"""The relaxation strategy ER_G21 (Ferreira, Morabito and Rangel, 2009).

Relax-and-fix plans the lines alone. P2SMM then keeps their sequence and fits the tanks to it.
"""

from functools import partial

import mip

from solver.channel import Channel
from solver.lots.models.formulation import Values
from solver.lots.models.p2smm import LinesAlone, P2smm
from solver.lots.models.relax_and_fix import RelaxAndFix, for_heuristic
from solver.lots.models.solving import build_and_save, search
from solver.lots.problem import lots_problem
from solver.messages import Message

LINES_SHARE = 0.7  # Of the time.


def relaxation(channel: Channel) -> None:
    lines = for_heuristic(LinesAlone, lots_problem(channel.plant), channel.options)
    both = build_and_save(channel, partial(for_heuristic, P2smm))
    values = RelaxAndFix(channel, lines, "machine-period", reports=False).run(LINES_SHARE)
    if values is None:
        return
    channel.phase(Message("Fitting the tanks to the lines"))
    planned = _keep_sequence(lines, values, both)
    for state in planned:
        state.lb = 1
    search(channel, both, 0.5)
    if channel.best is None or not channel.best.valid:
        # The waits for the tanks have left no room for every lot, so some may now be dropped.
        for state in planned:
            state.lb = 0
        search(channel, both, 1.0)


def _keep_sequence(lines: LinesAlone, values: Values, both: P2smm) -> list[mip.Var]:
    """Allow each micro-period to change only to the lines' item. Returns those states."""
    planned = []
    for alone, micro in zip(lines.micro_periods, both.micro_periods, strict=True):
        for item, state in micro.state.items():
            if values[alone.state[item].idx] > 0.5:
                planned.append(state)
            else:
                both.model += state <= micro.before.get(item, 0)
    return planned
