"""Where lots go when they are dragged, or stepped with the keys."""

from collections.abc import Sequence

from solver.lots.edits import Place
from ui.lots.view import LotsView


def dragged(
    view: LotsView, entries: Sequence[int], held: int, machine: int, position: float
) -> dict[int, Place]:
    """The held lot goes to the pointer, and the others as many periods earlier or later.

    They all go to the pointer's machine, unless that is the held lot's own.
    """
    runs, target = view.runs, view.place_at(machine, position, set(entries))
    shift = view.period_at(position) - runs.period[held]
    places = {}
    for entry in entries:
        own = runs.machine[entry], runs.period[entry]
        period = min(max(own[1] + shift, 0), len(view.problem.periods) - 1)
        place = view.place(own[0] if machine == runs.machine[held] else machine, period)
        if place[:2] == target[:2]:
            places[entry] = target
        elif place != view.place(*own):
            places[entry] = place
    return places


def stepped_in_order(view: LotsView, entries: Sequence[int], step: int) -> dict[int, Place]:
    """One place earlier or later. From either end of a period, into its neighbour."""
    slots: dict[tuple[int, int], list[int]] = {}
    for entry in entries:
        slots.setdefault((view.runs.machine[entry], view.runs.period[entry]), []).append(entry)
    places: dict[int, Place] = {}
    for (machine, period), moving in slots.items():
        lots = view.lots_in(machine, period)
        edge = lots.index(moving[0]) if step < 0 else lots.index(moving[-1]) - len(moving) + 1
        if 0 <= edge + step <= len(lots) - len(moving):
            places |= dict.fromkeys(moving, view.place(machine, period, edge + step))
        else:
            places |= stepped_in_time(view, moving, step)
    return places


def stepped_in_time(view: LotsView, entries: Sequence[int], step: int) -> dict[int, Place]:
    """To the end of the period before, or to the start of the next."""
    machine, period = view.runs.machine, view.runs.period
    return {
        entry: view.place(machine[entry], period[entry] + step, 0 if step > 0 else None)
        for entry in entries
        if 0 <= period[entry] + step < len(view.problem.periods)
    }


def stepped_across(view: LotsView, entries: Sequence[int], step: int) -> dict[int, Place]:
    """To the next machine up or down that can make each lot, at about the same time."""
    places, leaving = {}, set(entries)
    for entry in entries:
        own, period = view.runs.machine[entry], view.runs.period[entry]
        beyond = [m for m in view.machines_for([entry])[::step] if (m - own) * step > 0]
        if beyond:
            lots = view.lots_in(beyond[0], period, leaving)
            after = int((view.times.start[lots] < view.times.start[entry]).sum())
            places[entry] = view.place(beyond[0], period, after)
    return places
