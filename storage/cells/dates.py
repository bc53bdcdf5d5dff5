"""Dates, clock times and days of the week, as Excel stores them and as people type them."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from solver.messages import InputError, Message
from storage.cells.raw import Ambiguous, Conventions, Raw, as_text
from storage.schema.vocabulary import calendar_words, fold, plain, words

SERIALS = (20_000, 80_000)  # 1954 to 2119: outside them a number is not taken for a date.
YEARS = range(1950, 2201)
DAY = timedelta(1)
DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_CLOCK = r"(\d{1,2})(?:[:h](\d\d)?(?::(\d\d)(?:[.,]\d+)?)?)? ?(?:h|min)? ?(?:([ap])\.?m\.?)?"
_DAY_AND_CLOCK = re.compile(r"(.*?\d)(?:(?:t|,? )(\d{1,2}(?:[:h]| ?[ap]m).*?))?(?: ?(?:z|utc))?")
_ZONE = re.compile(r"(?<=\d\d:\d\d)((?::\d\d)?(?:\.\d+)?) ?[+-]\d\d:?\d\d$")


def _clock(text: str) -> timedelta | None:
    typed = re.fullmatch(_CLOCK, text)
    if not typed:
        return None
    hours, minutes, seconds = (int(part or 0) for part in typed.groups()[:3])
    if minutes > 59 or seconds > 59 or (typed[4] and not 1 <= hours <= 12):
        return None
    if typed[4]:
        hours = hours % 12 + 12 * (typed[4] == "p")
    length = timedelta(hours=hours, minutes=minutes, seconds=seconds)
    return length if length <= timedelta(1) else None


def _orders(text: str) -> dict[str, tuple[str, str | int, str]]:
    """Year, month and day under each order that the text allows; "" if the order is evident."""
    if typed := re.fullmatch(r"(\d{4})([-/.]?)(\d\d?)\2(\d\d?)", text):
        return {"": (typed[1], typed[3], typed[4])} if typed[2] or len(text) == 8 else {}
    parts = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    months, days = calendar_words("months"), calendar_words("days")
    parts = [part for part in parts if part not in days and part not in ("de", "of", "feira")]
    if len(parts) != 3:
        return {}
    first, second, year = parts
    if second in months and len(first) == 4:
        return {"": (first, months[second] + 1, year)}
    if second in months or first in months:
        day, month = (first, second) if second in months else (second, first)
        return {"": (year, months[month] + 1, day)}
    if re.search(r"\d([-/.])\d\d?\1\d", text):
        return {"dmy": (year, second, first), "mdy": (year, first, second)}
    return {}


def date_readings(text: str) -> dict[str, datetime]:
    """A typed date under each order of day and month that gives a real one."""
    # The plant's wall clock has no zone.
    typed = _DAY_AND_CLOCK.fullmatch(_ZONE.sub(r"\1", plain(text)))
    clock = _clock(typed[2]) if typed and typed[2] else timedelta()
    if not typed or clock is None:
        return {}
    readings = {}
    for order, (year, month, day) in _orders(typed[1]).items():
        with suppress(ValueError, OverflowError):
            full_year = int(year) + 2000 * (len(year) == 2)
            if full_year in YEARS:
                readings[order] = datetime(full_year, int(month), int(day)) + clock
    return readings


def date_order_shown(text: str) -> str | None:
    """The order of day and month that a typed date proves, if it proves one."""
    readings = date_readings(text)
    return next(iter(readings)) or None if len(readings) == 1 else None


def find_date(raw: Raw, conventions: Conventions) -> datetime | None:
    """The date in a cell, or None if it holds something else."""
    if isinstance(raw, datetime):
        return raw.replace(tzinfo=None) if raw.year in YEARS else None
    if isinstance(raw, date):
        return datetime.combine(raw, time()) if raw.year in YEARS else None
    if isinstance(raw, str) and re.fullmatch(r"\d{5}([.,]\d+)?", raw):
        raw = float(raw.replace(",", "."))
    if isinstance(raw, float | int) and SERIALS[0] <= raw <= SERIALS[1]:
        return conventions.day_zero + timedelta(seconds=round(raw * 86400))
    readings = date_readings(as_text(raw))
    if len(set(readings.values())) < 2:
        return next(iter(readings.values()), None)
    if conventions.dates is None:
        cause = Message(
            "“{text}” may be {one} or {other}, and nothing else in the file settles it.",
            text=raw,
            one=f"{readings['dmy'].day} {readings['dmy']:%B}",
            other=f"{readings['mdy'].day} {readings['mdy']:%B}",
        )
        raise Ambiguous(cause, "dates")
    return readings[conventions.dates]


def read_date(raw: Raw, conventions: Conventions) -> datetime:
    found = find_date(raw, conventions)
    if found is None:
        raise InputError(
            Message("“{text}” is not a date. Type it as 2027-01-31 06:00.", text=as_text(raw))
        )
    return found


def is_whole_day(raw: Raw) -> bool:
    """Whether a date was given without a time of day."""
    if isinstance(raw, str):
        return not re.search(r":|\d ?h|[ap]m|^\d{5}[.,]\d+$", raw.lower())
    if isinstance(raw, float):
        return raw.is_integer()
    return isinstance(raw, date) and not isinstance(raw, datetime)


def read_clock(raw: Raw) -> time:
    if isinstance(raw, time):
        return raw
    if isinstance(raw, datetime) and raw.year <= 1904:
        return raw.time()
    if isinstance(raw, str) and re.fullmatch(r"0[.,]\d{3,}", raw):
        raw = float(raw.replace(",", "."))
    length = raw if isinstance(raw, timedelta) else None
    if isinstance(raw, float | int) and 0 < raw < 1:  # A share of the day, without its format.
        length = timedelta(raw)
    elif length is None:
        length = _clock(re.sub(r"^(\d\d?)\.?(\d\d)$", r"\1:\2", plain(as_text(raw))))
    if length is None or not timedelta() <= length < timedelta(2):
        raise InputError(
            Message("“{text}” is not a time of day. Type it as 06:00.", text=as_text(raw))
        )
    return (datetime.min + timedelta(seconds=round(length.total_seconds()))).time()


def read_days(raw: Raw) -> tuple[int, ...]:
    text = as_text(raw)
    for meaning, span in ("every_day", range(7)), ("weekdays", range(5)), ("weekend", (5, 6)):
        if fold(text) in words(meaning):
            return tuple(span)
    names = calendar_words("days")
    typed = re.findall(r"\w+|[-–—]", plain(text).replace("-feira", ""))
    marks = ["-" if word in words("through") or not word.isalnum() else word for word in typed]
    # One character for each word: a day's number, a dash, or "?".
    code = "".join(
        str(names.get(m, "-" if m == "-" else "?")) for m in marks if m not in words("and")
    )
    if re.fullmatch(r"\d(-\d){2,}", code):  # Mon-Wed-Fri is a list.
        code = code.replace("-", "")
    if not re.fullmatch(r"(\d(-\d)?)+", code):
        raise InputError(
            Message("“{text}” is not a list of days. Type Mon-Fri, or Sat, Sun.", text=text)
        )
    days: set[int] = set()
    for first, last in re.findall(r"(\d)(?:-(\d))?", code):
        count = (int(last or first) - int(first)) % 7 + 1
        days.update((int(first) + step) % 7 for step in range(count))
    return tuple(sorted(days))


def format_days(days: tuple[int, ...]) -> str:
    """`Mon-Fri`, `Sun-Thu` or `Mon, Wed`."""
    for first in days:
        run = [(first + step) % 7 for step in range(len(days))]
        if len(days) > 2 and set(run) == set(days):
            return f"{DAY_NAMES[first]}-{DAY_NAMES[run[-1]]}"
    return ", ".join(DAY_NAMES[day] for day in days)
