"""Units as headers state them: `(h)`, `[s/unit]`, `(pcs/h)`, `(%)`, `(000)`."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from solver.messages import Message
from storage.schema.columns import Column, Holds
from storage.schema.vocabulary import fold, plain, words

_MINUTES_IN = {"s": 1 / 60, "min": 1.0, "h": 60.0}
TIMED = (Holds.MINUTES, Holds.MOMENT)


@dataclass(frozen=True)
class Unit:
    text: str = ""
    known: bool = True
    minutes: float | None = None  # For a length of time: the minutes in one.
    scale: float = 1.0  # 1000 for thousands.
    per: str = ""  # After the slash: "s", "min", "h", "day" or "longer".
    per_count: float = 1.0  # The 1000 of min/1000.
    minutes_and_seconds: bool = False

    @property
    def is_speed(self) -> bool:
        return self.minutes is None and self.per in _MINUTES_IN

    def to_minutes(self, number: float) -> float:
        if self.is_speed:
            return _MINUTES_IN[self.per] / (number * self.scale)
        if self.minutes == _MINUTES_IN["s"]:
            return number / 60 / self.per_count
        minutes = number * (self.minutes or 1.0) / self.per_count
        # 100 minutes, kept in hours to Excel's 15 digits, must come back as 100.
        return minutes if minutes == number else float(f"{minutes:.13g}")


NO_UNIT = Unit()


def time_word(word: str) -> str:
    return next((unit for unit in (*_MINUTES_IN, "day", "longer") if word in words(unit)), "")


def is_currency(text: str) -> bool:
    signed = any(unicodedata.category(c) == "Sc" for c in text)
    return fold(text) in words("currencies") or (signed and fold(text) in ("", "r", "us", "a", "c"))


@lru_cache(maxsize=1024)
def read_unit(text: str) -> Unit:
    typed = re.sub(r"^(in|em) ", "", plain(text))
    if re.fullmatch(r"\[?h+\]?:m+(:s+)?", typed):
        return Unit(text, minutes=60.0)
    if re.fullmatch(r"m+:s+", typed):
        return Unit(text, minutes=1.0, minutes_and_seconds=True)
    top, *below = (part.strip() for part in re.split(r"/|\bper\b|\bpor\b", typed))
    minutes = _MINUTES_IN.get(time_word(fold(top)))
    scale = None if minutes else _count(top)
    per, per_count, known = "", 1.0, bool(minutes or scale)
    for part in below:
        if time_word(fold(part)):
            per = time_word(fold(part))
        elif count := _count(part):
            per_count *= count
        else:
            known = known and fold(part) in words("period")
    return Unit(text, known, minutes, scale or 1.0, per, per_count)


def _count(text: str) -> float | None:
    """How many of a thing the text names: 1 for "pcs" or "R$", 1000 for "k units"."""
    count = 1.0
    for word in re.sub(r"(?<=\d)[.,](?=000)", "", text).split():
        if fold(word) in words("thousands"):
            count *= 1000
        elif re.fullmatch("10*", word):
            count *= int(word)
        elif not (
            word == "%" or is_currency(word) or fold(word) in words("pieces") | words("amounts")
        ):
            return None
    return count


def unit_problem(column: Column, unit: Unit) -> Message | None:
    """Why the column cannot be read in this unit, if it cannot."""
    if column.holds in TIMED:
        is_rate = column.field == "time_per_unit"
        fits = unit.known and (unit.minutes is not None or not unit.text)
        fits = fits and (is_rate or unit.per_count == 1)
        fits = fits and (unit.per != "day" or column.field == "minutes_per_day")
        if is_rate and unit.known and unit.is_speed:
            return None
        if not fits and is_rate:
            return Message(
                "The unit of {column} is not clear. Head it Time per unit, with (min), (h) or "
                "(s), or Units per hour.",
                column=column.name,
            )
        if not fits:
            return Message(
                "{column} cannot be read in “{unit}”. Give it in (min), (h) or (s).",
                column=column.name,
                unit=unit.text,
            )
    elif column.holds in (Holds.NUMBER, Holds.COUNT):
        other_span = column.field == "demand_per_day" and unit.per not in ("", "day")
        by_the_hour = unit.per in _MINUTES_IN
        span = time_word(fold(unit.text)) in ("day", "longer") and column.field != "demand_per_day"
        if unit.minutes or "%" in unit.text or other_span or by_the_hour or span:
            return Message(
                "{column} cannot be read in “{unit}”. {meaning}",
                column=column.name,
                unit=unit.text,
                meaning=column.help,
            )
    return None
