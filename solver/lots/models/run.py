"""The worker that builds and solves the method named in the options."""

from functools import partial

from solver.channel import Channel
from solver.lots.models.classic import Classic
from solver.lots.models.formulation import Formulation
from solver.lots.models.glsp import Glsp
from solver.lots.models.p2smm import P2smm
from solver.lots.models.relax_and_fix import RelaxAndFix, for_heuristic
from solver.lots.models.relaxation import relaxation
from solver.lots.models.scope import simplest_model
from solver.lots.models.shortest_path import ShortestPath
from solver.lots.models.single_stage import R1, R2
from solver.lots.models.solving import build_and_save, solve_short, solve_whole
from solver.lots.problem import lots_problem
from solver.messages import Message

FORMULATIONS: dict[str, type[Formulation]] = {
    "classic": Classic,
    "shortest-path": ShortestPath,
    "glsp": Glsp,
    "p2smm": P2smm,
    "r1": R1,
    "r2": R2,
}


def run(channel: Channel) -> None:
    channel.phase(Message("Building the model"))
    heuristics = {"relax-and-fix": _relax_and_fix, "relaxation": relaxation}
    heuristics.get(channel.options.method, _whole_model)(channel)


def _whole_model(channel: Channel) -> None:
    build = FORMULATIONS[channel.options.method]
    if solve_whole(channel, build_and_save(channel, build)).infeasible:
        # A path cannot leave demand unmet. The classic model states the same problem, and can.
        build = Classic if build is ShortestPath else build
        problem = lots_problem(channel.plant)
        solve_short(channel, build(problem, channel.options, may_fall_short=True))


def _relax_and_fix(channel: Channel) -> None:
    base = FORMULATIONS[simplest_model(channel.plant)]
    formulation = build_and_save(channel, partial(for_heuristic, base))
    RelaxAndFix(channel, formulation, channel.options.fix_by, reports=True).run()
