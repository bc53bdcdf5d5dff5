"""What a sheet's name says: the table, and perhaps a machine, a measure and a unit."""

from dataclasses import dataclass, replace
from functools import cache

from storage.cells.names import Names
from storage.cells.units import NO_UNIT, Unit
from storage.schema import sheets
from storage.schema.columns import Column, Holds, Sheet
from storage.schema.vocabulary import closest, fold, plain, squash, synonyms, words
from storage.workbook.tables.headers import match_header, without_unit
from storage.worksheets import LONGEST_SHEET_NAME

STOCK = "Stock"
_MEASURED = (sheets.TANK_CHANGEOVERS, sheets.CHANGEOVERS, sheets.RATES)


@dataclass(frozen=True)
class Title:
    """`Changeover times Line 2 (h)` gives all four."""

    sheet: Sheet
    measure: Column | None = None  # What its cells hold, if it is a grid.
    unit: Unit = NO_UNIT
    machine: str | None = None


@cache
def _sheet_words() -> dict[str, Sheet]:
    others = synonyms()["sheets"]
    return {word: sheet for sheet in sheets.SHEETS for word in (sheet.name, *others[sheet.name])}


@cache
def _sheet_by_key() -> dict[str, Sheet]:
    return {squash(word): sheet for word, sheet in _sheet_words().items()}


def read_title(name: str, machines: Names) -> Title | None:
    plainly = _table_and_measure(name)
    if plainly and not plainly.unit.text:
        return plainly
    # Machines go before units: in Changeovers H, the H may be a machine.
    for machine, rest in _without_machine(name, machines):
        title = _with_unit(rest)
        if title and any(column.field == "machine" for column in title.sheet.columns):
            return replace(title, machine=machine)
    return _with_unit(name)


def _with_unit(name: str) -> Title | None:
    for text, unit in without_unit(name):
        plausible = name.endswith((")", "]")) or unit.minutes or unit.is_speed
        if unit.known and plausible and (title := _table_and_measure(text)):
            return replace(title, unit=unit)
    return _table_and_measure(name)


def _table_and_measure(name: str) -> Title | None:
    if squash(name) in _sheet_by_key():
        return Title(_sheet_by_key()[squash(name)])
    if fold(name) in words("stock"):
        return Title(sheets.ITEMS, sheets.ITEMS.column("initial_stock"))
    parts = [word for word in fold(name).split() if word not in words("fillers")]
    for cut in range(len(parts), 0, -1):
        for table, rest in (parts[:cut], parts[cut:]), (parts[-cut:], parts[:-cut]):
            sheet = _sheet_by_key().get(squash(" ".join(table)))
            if sheet and not rest:
                return Title(sheet)
            if sheet in _MEASURED and (title := measure_title(" ".join(rest), sheet)):
                return title
    return measure_title(name, sheets.RATES) if len(parts) > 1 else None


def measure_title(text: str, sheet: Sheet) -> Title | None:
    """The title of a grid whose cells hold what `text` names."""
    match = match_header(text, sheet)
    if match is None or match.column.holds is Holds.NAME:
        return None
    return Title(sheet, match.column, match.unit)


def _without_machine(name: str, machines: Names) -> list[tuple[str, str]]:
    """Each machine that the name mentions, longest first, with the rest of the name."""
    bare, suffix = name, ""
    if name.endswith((")", "]")):
        text, unit = next(without_unit(name), (name, NO_UNIT))
        if unit.known and (unit.minutes or not machines.find(unit.text)):
            bare, suffix = text, f" ({unit.text})"
    padded = f" {fold(bare)} "
    found = [
        (machine, padded.replace(f" {fold(machine)} ", " ", 1) + suffix)
        for machine in sorted(machines.all, key=len, reverse=True)
        if f" {fold(machine)} " in padded
    ]
    # Folding makes Line A+ and Line A- alike.
    found = [pair for pair in found if plain(pair[0]) in plain(name)] or found
    if len(name) >= LONGEST_SHEET_NAME - 1:  # Excel has cut the machine's name short.
        parts = fold(name).split()
        for cut in range(1, len(parts)):
            begun = [m for m in machines.all if fold(m).startswith(" ".join(parts[cut:]))]
            found += [(begun[0], " ".join(parts[:cut]))] if len(begun) == 1 else []
    return found


def machine_in(text: str, machines: Names) -> str | None:
    return next((machine for machine, _ in _without_machine(text, machines)), None)


def likely_title(name: str, machines: Names) -> str | None:
    """What an unknown sheet is probably meant to be called."""
    parts = name.replace("_", " ").split()
    for cut in range(len(parts) - 1, 0, -1):
        if title := _with_unit(" ".join(parts[:cut])):
            machine = closest(" ".join(parts[cut:]), machines.all)
            return " ".join([*parts[:cut], machine]) if machine else title.sheet.name
    word = closest(name, _sheet_words(), 0.75)
    return _sheet_words()[word].name if word else None


def titles_to_offer(machines: list[str]) -> list[str]:
    """The names by which the planner may have an unknown sheet read."""
    grids = ["Changeover times", "Changeover costs"]
    return [
        *(sheet.name for sheet in sheets.SHEETS),
        *(STOCK, "Capacity (h)", "Time per unit", "Units per hour", *grids),
        *(f"{grid} {machine}" for machine in machines for grid in grids),
    ]
