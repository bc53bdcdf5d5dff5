"""The worker that builds and solves the method named in the options."""

from solver.channel import Channel
from solver.lots.models.classic import Classic
from solver.lots.models.formulation import Formulation
from solver.lots.models.glsp import Glsp
from solver.lots.models.p2smm import P2smm
from solver.lots.models.relax_and_fix import RelaxAndFix, price_shortage
from solver.lots.models.relaxation import relaxation
from solver.lots.models.scope import simplest_model
from solver.lots.models.shortest_path import ShortestPath
from solver.lots.models.single_stage import R1, R2
from solver.lots.models.solving import save_if_asked, solve_short, solve_whole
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
    problem, options = lots_problem(channel.plant), channel.options
    build = FORMULATIONS[options.method]
    formulation = build(problem, options)
    save_if_asked(channel, formulation)
    if solve_whole(channel, formulation).infeasible:
        # A path cannot leave demand unmet. The classic model states the same problem, and can.
        build = Classic if build is ShortestPath else build
        solve_short(channel, build(problem, options, may_fall_short=True))


def _relax_and_fix(channel: Channel) -> None:
    problem, options = lots_problem(channel.plant), channel.options
    base = simplest_model(channel.plant)
    formulation: Formulation
    if base == "classic":
        formulation = Classic(problem, options, may_fall_short=True)
    else:
        build = Glsp if base == "glsp" else R2
        formulation = build(problem, options, may_fall_short=True, tight=True)
    price_shortage(formulation)
    save_if_asked(channel, formulation)
    RelaxAndFix(channel, formulation, options.fix_by, reports=True).run()
