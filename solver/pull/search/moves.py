"""Small random changes to a candidate."""

import math

import numpy as np

from solver.pull.search.sizing import part_filled, spare_share
from solver.pull.search.space import Candidate, Space


def disturb(space: Space, candidate: Candidate, rng: np.random.Generator) -> Candidate:
    move = (_shift_pitch, _shift_load, _resize_lots, _trade_lots, _move_down)[rng.integers(5)]
    return move(space, candidate, rng)


def _shift_pitch(space: Space, candidate: Candidate, rng: np.random.Generator) -> Candidate:
    pitches = space.promising_pitches(0.95 * candidate.pitch, 1.05 * candidate.pitch, 30)
    pitch = rng.choice(pitches) if pitches else candidate.pitch
    return _sized_afresh(space, candidate, float(pitch), rng)


def _shift_load(space: Space, candidate: Candidate, rng: np.random.Generator) -> Candidate:
    return _sized_afresh(space, candidate, candidate.pitch, rng)


def _sized_afresh(
    space: Space, candidate: Candidate, pitch: float, rng: np.random.Generator
) -> Candidate:
    spare = min(1.0, spare_share(space, candidate) * math.exp(rng.normal(0, 0.2)))
    sized = part_filled(space, pitch, spare)
    return Candidate(sized.pitch, sized.lots, candidate.order)


def _resize_lots(space: Space, candidate: Candidate, rng: np.random.Generator) -> Candidate:
    """Two lots, each up or down, even if that takes a longer pitch."""
    lots = candidate.lots.copy()
    for item in rng.integers(len(lots), size=2):
        lots[item] += rng.choice([-1, 1]) * math.ceil(0.05 * rng.random() * lots[item])
    lots = np.clip(lots, space.least, space.most)
    return Candidate(space.tight_pitch(lots), lots, candidate.order)


def _trade_lots(space: Space, candidate: Candidate, rng: np.random.Generator) -> Candidate:
    """Size the lots as if orders took somewhat more or less of the machine, the lower they rank."""
    rank = np.argsort(candidate.order) / len(candidate.order)
    lots = np.round(candidate.lots * np.exp(rng.normal(0, 0.1) * (rank - rng.random())))
    largest = space.largest_lots(candidate.pitch)
    lots = np.where(candidate.lots == largest, largest, np.clip(lots, space.least, largest))
    return Candidate(space.tight_pitch(lots), lots, candidate.order)


def _move_down(space: Space, candidate: Candidate, rng: np.random.Generator) -> Candidate:
    """Which item goes last matters most, and a pass over neighbours is slow to find out."""
    order = list(candidate.order)
    item = order.pop(rng.integers(len(order) // 2, len(order)))
    order.insert(len(order) - int(rng.integers(min(3, len(order) + 1))), item)
    return Candidate(candidate.pitch, candidate.lots, tuple(order))
