"""Which column a header names, and in what unit."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from solver.messages import Message
from storage.cells.units import NO_UNIT, TIMED, Unit, read_unit
from storage.schema.columns import Column, Holds, Sheet
from storage.schema.sheets import SETTINGS
from storage.schema.vocabulary import closest, fold, squash, synonyms, tidy, words

SETTING = Column("Setting", "setting", Holds.NAME, Message("The setting's name."), True)
VALUE = Column("Value", "value", Holds.TEXT, Message("Its value."), True)
_BRACKETED = re.compile(r"(.*?) ?[(\[]([^()]*)[)\]][ *:]*")


@dataclass(frozen=True)
class Match:
    column: Column
    unit: Unit = NO_UNIT
    rank: int = 0  # 0 for the column's own name; higher for a less certain word.
    word: str = ""


@cache
def _lexicon(sheet_name: str, columns: tuple[Column, ...]) -> dict[str, Match]:
    known = synonyms()
    found = {squash(column.name): Match(column, word=column.name) for column in columns}
    for column in columns:
        others = known["columns"].get(column.name, [])
        others = others + known["columns"].get(f"{sheet_name}.{column.name}", [])
        for rank, word in enumerate(others, 1):
            found.setdefault(squash(word), Match(column, NO_UNIT, rank, word))
        for unit, headers in known["measures"].get(column.name, {}).items():
            for word in headers:
                found.setdefault(squash(word), Match(column, read_unit(unit), 1, word))
    return found


def without_unit(text: str) -> Iterator[tuple[str, Unit]]:
    """The ways to part a header from a unit at its end: `Time (h)`, `time_h`, `Time in hours`."""
    text = tidy(unicodedata.normalize("NFKC", text))
    if bracketed := _BRACKETED.fullmatch(text):
        yield bracketed[1], read_unit(bracketed[2])
    for gap in re.finditer(r"[ _,:-]+", text[:80]):
        unit = read_unit(text[gap.end() :].replace("_", " "))
        if unit.known and unit.text and not unit.text.isdigit():  # Line 1 has no unit.
            yield text[: gap.start()], unit


def match_header(text: str, sheet: Sheet, columns: tuple[Column, ...] = ()) -> Match | None:
    lexicon = _lexicon(sheet.name, columns or sheet.columns)
    whole = lexicon.get(squash(text))
    if whole and "%" not in text:
        return whole
    for name, unit in without_unit(text):
        part = lexicon.get(squash(name))
        if part is None or (part.column.holds is Holds.NAME and not text.endswith((")", "]"))):
            continue
        if part.unit.text not in ("", "?") and not (unit.minutes or unit.is_speed):
            # Units per hour (cases) is plain enough; Units per hour (000) is not.
            return part if unit.known and unit.scale == 1 else replace(part, unit=read_unit("?"))
        return replace(part, unit=unit, rank=part.rank + 100 * (not unit.known))
    return whole


def likely_column(text: str, sheet: Sheet, columns: tuple[Column, ...]) -> Column | None:
    """The column that an unknown header is probably a slip for."""
    by_word = {match.word: match.column for match in _lexicon(sheet.name, columns).values()}
    name = next((name for name, _ in without_unit(text)), text)
    word = closest(name, by_word, 0.75)
    return by_word[word] if word else None


def headers_to_offer(sheet: Sheet, settings: bool = False) -> list[str]:
    """The names by which the planner may have an unknown column, or setting, read."""
    if sheet is SETTINGS and not settings:
        return [SETTING.name, VALUE.name]
    offered = []
    for column in sheet.columns:
        offered.append(column.name)
        if column.holds in TIMED:
            offered += [f"{column.name} (h)", f"{column.name} (s)"]
        if column.field == "time_per_unit":
            offered.append("Units per hour")
    return offered


def is_total(text: str) -> bool:
    """Whether a label starts or ends with a word such as Total."""
    parts = fold(text).split()
    return bool(parts) and bool({parts[0], parts[-1], " ".join(parts)} & words("total"))


def is_plain_total(text: str) -> bool:
    return fold(text) in words("total")


def is_note(text: str) -> bool:
    return is_total(text) or fold(text) in words("notes") | words("orders") or text == "#"
