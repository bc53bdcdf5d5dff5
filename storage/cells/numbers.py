"""Numbers, percentages and lengths of time, as Excel stores them and as people type them."""

import math
import re
import unicodedata
from datetime import datetime, time, timedelta

from solver.messages import InputError, Message
from storage.cells.raw import Ambiguous, Formatted, Raw, as_text
from storage.cells.units import Unit, is_currency, read_unit
from storage.schema.vocabulary import fold, words

_TYPED = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>[^\d.,()+-]*?) ?(?P<inner>-?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?[.,]?)(?P<exponent>[eE][-+]?\d+)?"
    r"(?P<trailing>-?) ?(?P<after>\D*)",
    re.ASCII,
)
# Thousands are grouped in threes, by the other mark, an apostrophe or a space.
_WRITTEN_WITH = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}([{group}' ])\d{{3}}(\2\d{{3}})*)([{mark}]\d*)?")
    for mark, group in ((".", ","), (",", "."))
}
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?h)?")
_HOURS_AND_MINUTES = re.compile(r"(\d+) ?h ?([0-5]?\d) ?(?:m|min)?", re.IGNORECASE)


def _split(text: str) -> re.Match[str] | None:
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'").lstrip("'")
    if text.startswith("(") and text.endswith(")"):  # As accountants write a negative.
        text = "-" + text[1:-1]
    return _TYPED.fullmatch(text)


def _readings(typed: re.Match[str]) -> dict[str, float]:
    """The value under each decimal mark that the digits allow."""
    digits, exponent = typed["digits"], typed["exponent"] or ""
    sign = -1 if "-" in typed["sign"] + typed["inner"] + typed["trailing"] else 1
    return {
        mark: sign * float(re.sub(rf"[^\d{mark}]", "", digits).replace(mark, ".") + exponent)
        for mark, pattern in _WRITTEN_WITH.items()
        if pattern.fullmatch(digits) and not (exponent and re.search(rf"[^\d{mark}]", digits))
    }


def decimal_mark_shown(text: str) -> str | None:
    """The decimal mark that a typed number proves, if it proves one."""
    typed = _split(text) if "." in text or "," in text else None
    readings = _readings(typed) if typed else {}
    return next(iter(readings)) if len(readings) == 1 else None


def _number_and_unit(raw: Raw, decimal: str | None) -> tuple[float, str]:
    if isinstance(raw, Formatted):
        literal = re.search(r'"([^"]*)"|((?:\\.)+)', raw.pattern)
        shown = literal[0].replace("\\", "").strip('" ') if literal else ""
        return float(raw), shown if read_unit(shown).minutes else ""
    if isinstance(raw, float | int) and not isinstance(raw, bool) and math.isfinite(raw):
        return float(raw), ""
    typed = _split(raw) if isinstance(raw, str) else None
    readings = _readings(typed) if typed else {}
    if not typed or not readings or (typed["before"] and not is_currency(typed["before"])):
        raise not_a_number(raw)
    if len(set(readings.values())) == 1:
        return next(iter(readings.values())), typed["after"]
    if decimal is None:
        cause = Message(
            "The mark in “{text}” may stand for thousands or for decimals, and nothing else in "
            "the file settles it.",
            text=raw,
        )
        raise Ambiguous(cause, "decimal")
    return readings[decimal], typed["after"]


def not_a_number(raw: Raw) -> InputError:
    return InputError(
        Message("“{text}” is not a number. Type one, or leave the cell empty.", text=as_text(raw))
    )


def read_number(raw: Raw, decimal: str | None, unit: Unit) -> float:
    if isinstance(raw, Formatted) and "%" in raw.pattern:
        raise not_a_number(f"{raw * 100:g}%")
    number, after = _number_and_unit(raw, decimal)
    same = fold(after) in words("pieces") or (fold(after) and fold(after) == fold(unit.text))
    if after and not (same or is_currency(after)):
        raise not_a_number(raw)
    return number * unit.scale / unit.per_count


def read_share(raw: Raw, decimal: str | None) -> float:
    """0.95, 95% and 95 are the same."""
    number, after = _number_and_unit(raw, decimal)
    if after not in ("", "%"):
        raise not_a_number(raw)
    percent = after or (number > 1 and not isinstance(raw, Formatted))
    return float(f"{number / 100:.15g}") if percent else number


def read_minutes(raw: Raw, decimal: str | None, unit: Unit) -> float | None:
    """A length of time. None for a speed of 0, which makes nothing."""
    length = _duration(raw, unit)
    if length is not None:
        if unit.is_speed:
            raise not_a_number(raw)
        return length / unit.per_count
    number, after = _number_and_unit(raw, decimal)
    if after:
        own = read_unit(after)
        if not own.known or not (own.minutes or (own.is_speed and unit.is_speed)):
            raise not_a_number(raw)
        unit = own
    return None if unit.is_speed and number == 0 else unit.to_minutes(number)


def _duration(raw: Raw, unit: Unit) -> float | None:
    if isinstance(raw, datetime) and raw < datetime(1900, 3, 1):  # 24 hours or more, as h:mm.
        raw = raw - datetime(1899, 12, 31)
    if isinstance(raw, time):
        raw = datetime.combine(datetime.min, raw) - datetime.min
    if isinstance(raw, timedelta):
        if unit.minutes_and_seconds and raw >= timedelta(hours=1):
            raise InputError(
                Message(
                    "The header says minutes and seconds, but Excel took this for {length} "
                    "hours. Type it with the hours, as 0:01:30.",
                    length=str(raw),
                )
            )
        return raw.total_seconds() / 60
    typed = isinstance(raw, str) and (_CLOCK.fullmatch(raw) or _HOURS_AND_MINUTES.fullmatch(raw))
    if not typed:
        return None
    first, second, *rest = (float(part.replace(",", ".")) for part in typed.groups() if part)
    if unit.minutes_and_seconds and not rest:
        return first + second / 60
    return first * 60 + second + sum(rest) / 60
