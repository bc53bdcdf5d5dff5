"""The method of Cunha Neto, Ferreira Filho and Arruda, with either of its queue rules.

Every lot fills the pitch (their equation 3), so the pitch alone fixes the lots. A golden-section
search over it (section 4.4) minimises the cost of maximum stock (equation 1), and a simulation
finds the lowest reorder points that give the service level (equation 6).
"""

from dataclasses import replace

from solver.channel import Channel
from solver.messages import Message
from solver.pull.plan import FIRST_STOCKOUT, PRIORITY
from solver.pull.problem import pull_problem
from solver.pull.search.confirm import confirm, report_without_search
from solver.pull.search.golden import golden_section
from solver.pull.search.sizing import full_pitches
from solver.pull.search.space import Space
from solver.pull.search.trials import Trials

RULE_OF = {"pmc": PRIORITY, "paps": FIRST_STOCKOUT}
EFFORT = 10
NEIGHBOURS = 12


def search(channel: Channel) -> None:
    problem, options = pull_problem(channel.plant), channel.options
    space = Space.unlimited(problem)
    pitches = space.workable_pitches()
    if not len(pitches):
        report_without_search(channel)
        return
    channel.phase(Message("Searching for the pitch"))
    # Whole units make the cost jump with the pitch, which would mislead a golden section. So it
    # runs on fractional lots, whose cost has one dip, and the pitches around that dip then race.
    smooth = Space.unlimited(replace(problem, whole_units=False))
    rule = RULE_OF[options.method]
    dip = _best_pitch(Trials(smooth, (options.seed, 0), rule))
    trials = Trials(space, (options.seed, 1), rule)
    workable = pitches[min(int(pitches.searchsorted(dip)), len(pitches) - 1)]
    nearby = space.promising_pitches(0.97 * dip, 1.05 * workable, NEIGHBOURS)
    winner = trials.race([full_pitches(space, pitch) for pitch in [*nearby, workable]], EFFORT)
    channel.phase(Message("Confirming the service levels"))
    confirm(channel, trials, winner)


def _best_pitch(trials: Trials) -> float:
    space = trials.space
    pitches = space.workable_pitches()

    def cost(pitch: float) -> float:
        return trials.cost(full_pitches(space, pitch), EFFORT)

    # The best pitch lies below the one whose lots alone cost more than a known policy.
    known = cost(pitches[min(5, len(pitches) - 1)])
    high = next((p for p in pitches if space.weight @ space.largest_lots(p) > known), pitches[-1])
    low = max(pitches[0] / 1.01, space.problem.shortest_pitch(space.least))
    return golden_section(cost, low, high, within=0.002 * low)
