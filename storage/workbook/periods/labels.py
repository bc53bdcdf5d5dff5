"""What a period's header says: a name, a date, a month or a week."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from storage.cells.dates import date_readings, find_date
from storage.cells.raw import Conventions, Raw, as_text
from storage.schema.vocabulary import calendar_words, plain, words


@dataclass(frozen=True)
class Label:
    name: str
    start: datetime | None = None
    end: datetime | None = None  # Known for a month or a week.
    short_year: bool = False  # Jan-27 may also be the 27th.


def month_after(start: datetime) -> datetime:
    return start.replace(year=start.year + start.month // 12, month=start.month % 12 + 1)


def _parts(text: str) -> list[str]:
    return [part for part in re.findall(r"[a-z]+|\d+", plain(text)) if part not in ("de", "of")]


def read_label(raw: Raw, conventions: Conventions) -> Label:
    text = as_text(raw)
    if start := find_date(raw, conventions):
        return Label(as_text(start), start)
    if typed := re.fullmatch(r"(?:w/?[cb]|week (?:of|commencing)|semana de) (.+)", plain(text)):
        return Label(text, find_date(typed[1], conventions))
    parts = _parts(text)
    year = next((part for part in parts if re.fullmatch(r"(19|20)\d\d", part)), None)
    rest = [part for part in parts if part != year]
    months = calendar_words("months")
    with suppress(ValueError):
        if year and len(rest) == 2 and rest[0] in words("week"):
            start = datetime.fromisocalendar(int(year), int(rest[1]), 1)
            return Label(text, start, start + timedelta(7))
        if year and len(rest) == 1:
            start = datetime(
                int(year), months[rest[0]] + 1 if rest[0] in months else int(rest[0]), 1
            )
            return Label(text, start, month_after(start))
        if len(parts) == 2 and parts[0] in months and len(parts[1]) == 2:
            start = datetime(2000 + int(parts[1]), months[parts[0]] + 1, 1)
            return Label(text, start, month_after(start), short_year=True)
    return Label(text)


def looks_like_period(raw: Raw) -> bool:
    if isinstance(raw, date | float) or date_readings(as_text(raw)):
        return True
    parts = _parts(as_text(raw))
    named = calendar_words("months").keys() | calendar_words("days").keys()
    allowed = named | words("week") | words("period") | {"c", "b", "wc", "commencing", "feira"}
    telling = any(part.isdigit() or part in named for part in parts)
    return telling and all(part.isdigit() or part in allowed for part in parts)


def numbered(name: str) -> tuple[str, int] | None:
    """The word and number of a name such as W09 or Period 3."""
    typed = re.fullmatch(r"([a-z]+)[ ._#-]*(\d{1,3})", plain(name))
    known = typed and typed[1] in words("week") | words("period")
    return (typed[1], int(typed[2])) if typed and known else None


def same_span(word: str, other: str) -> bool:
    """Whether one is short for the other, or both mean a week. S may also mean a semester."""
    weeks = words("week") - {"s", "sem"}
    return word.startswith(other) or other.startswith(word) or {word, other} <= weeks


def shape(name: str) -> str:
    """What W1 and W12 share."""
    return re.sub(r"\d+", "#", plain(name))


def natural_order(names: list[str], as_columns: bool) -> list[str]:
    """W1, W2, W10 by number, unless they run on in order past the end of a year or month.

    Order lines come in any order, so there only the numbers can show such a turn.
    """
    numbers = [re.findall(r"\d+", name) for name in names]
    months = [calendar_words("months").get(plain(name)) for name in names]
    if not as_columns and None not in months:
        numbers = [[str((month or 0) + 1)] for month in months]
    elif len({shape(name) for name in names}) != 1 or len(numbers[0]) != 1:
        return names
    number = {name: int(digits[0]) for name, digits in zip(names, numbers, strict=True)}
    ordered = sorted(names, key=number.__getitem__)
    last = number[ordered[-1]]
    if last not in (12, 13, 28, 29, 30, 31, 52, 53) and not plain(names[0]).startswith("q"):
        return ordered
    if as_columns:
        cut = ordered.index(names[0])
        return names if ordered[cut:] + ordered[:cut] == names else ordered
    turns = last > 50 or None not in months
    gaps = [number[name] - number[ordered[i - 1]] for i, name in enumerate(ordered)]
    gaps[0] += last
    cut = gaps.index(max(gaps)) if turns else 0
    return ordered[cut:] + ordered[:cut]
