"""The order that a planner expects of a column: Line 2 before Line 10, and blanks last."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime, time
from numbers import Real

from storage.schema.vocabulary import plain

_DIGITS = re.compile(r"\d+")


def in_order(rows: Iterable[int], values: Sequence[object], descending: bool) -> list[int]:
    """`rows` sorted by their entries in `values`. Equal ones keep their order."""
    # A long column repeats few values, and ranks compare much faster than keys.
    distinct = sorted(set(values) - {None, ""}, key=_key, reverse=descending)
    rank = {value: position for position, value in enumerate(distinct)}
    ranks = [rank.get(value, len(rank)) for value in values]
    return sorted(rows, key=ranks.__getitem__)


def _key(value: object) -> tuple[int, object]:
    if isinstance(value, float | int | Real):
        return 0, value
    if isinstance(value, datetime):
        return 1, value
    if isinstance(value, time):
        return 2, value
    return 3, _DIGITS.sub(lambda digits: digits[0].zfill(20), plain(str(value)))
