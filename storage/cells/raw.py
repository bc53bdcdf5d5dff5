"""A cell's content as a file gives it, before its column says what it means."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from solver.messages import InputError, Message
from storage.schema.vocabulary import tidy

_DASHES = frozenset(["-", "--", "---", "–", "—", "−"])
_EXCEL_ERROR = re.compile(
    r"#(REF!|N/[AD]|DIV/0!|VAL(UE|OR)!|N[AO]ME\?|N[UÚ]M!|NUL[LO]!|SPILL!|##+)"
)


@dataclass(frozen=True)
class Broken:
    """An error value, or a formula that was never calculated."""

    problem: Message
    shown: str


class Formatted(float):
    """A number whose format changes how it reads: `00000`, `0%` or `0.0 "h"`."""

    __slots__ = ("pattern",)
    pattern: str


Raw = str | float | bool | datetime | date | time | timedelta | Broken | None


@dataclass(frozen=True)
class Conventions:
    """How to read `1.234` and `03/04/2027`. With None, such a cell raises `Ambiguous`."""

    decimal: str | None = None  # "." or ","
    dates: str | None = None  # "dmy" or "mdy"
    day_zero: datetime = datetime(1899, 12, 30)  # Of date serials.


class Ambiguous(InputError):
    """A cell with two readings. `question` is the field of `Conventions` that would settle it."""

    def __init__(self, cause: Message, question: str = "") -> None:
        super().__init__(cause)
        self.question = question


def excel_error(shown: str) -> Broken:
    if not shown:
        return Broken(Message("The cell shows an error. Mend its formula."), "#")
    return Broken(
        Message("The cell shows the error “{error}”. Mend its formula.", error=shown), shown
    )


def sound(raw: Raw) -> Raw:
    """The content, tidied; None for an empty cell or a dash. Raises for a broken cell."""
    if isinstance(raw, str):
        raw = tidy(raw)
        if not raw or raw in _DASHES:
            return None
        if raw[0] == "#" and _EXCEL_ERROR.fullmatch(raw):
            raw = excel_error(raw)
    if isinstance(raw, Broken):
        raise InputError(raw.problem)
    return raw


def is_dash(raw: Raw) -> bool:
    return isinstance(raw, str) and tidy(raw) in _DASHES


def as_text(raw: Raw) -> str:
    """What the planner sees in the cell. The code 4410 is the same as a number and as text."""
    if isinstance(raw, str):
        return tidy(raw)
    if raw is None:
        return ""
    if isinstance(raw, Broken):
        return raw.shown
    if isinstance(raw, bool):
        return str(raw).upper()
    if isinstance(raw, float | int):
        text = str(int(raw)) if float(raw).is_integer() else f"{raw:.15g}"
        padded = isinstance(raw, Formatted) and not raw.pattern.strip("0")
        return text.zfill(len(raw.pattern)) if isinstance(raw, Formatted) and padded else text
    if isinstance(raw, datetime):
        return raw.isoformat(" ", "minutes").removesuffix(" 00:00")
    return str(raw)
