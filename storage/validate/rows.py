"""The checks that follow from the declaration: values in range, names known, keys unique."""

from collections.abc import Collection, Iterator
from operator import attrgetter
from typing import Any

from solver.messages import Message
from solver.plant import Plant
from storage.schema.columns import Column, Holds, Sheet
from storage.schema.sheets import PERIODS, SETTINGS, SHEETS
from storage.schema.vocabulary import closest
from storage.validate.fault import Fault, suggest

LARGEST = 1e12  # Beyond this the solvers' arithmetic loses whole units.
_NUMERIC = (Holds.NUMBER, Holds.COUNT, Holds.MINUTES, Holds.MOMENT)
_UNKNOWN = {
    "item": "“{name}” is not on the Items sheet.",
    "machine": "“{name}” is not on the Machines sheet.",
    "stage": "“{name}” is not on the Stages sheet.",
    "period": "“{name}” is not one of the periods.",
    "syrup": "No item on the Items sheet has the syrup “{name}”.",
    "item or family": "“{name}” is neither an item nor a family on the Items sheet.",
}


def known_names(plant: Plant) -> dict[str, set[str]]:
    """The names that each value of `Column.refers` allows."""
    items = {item.name for item in plant.items}
    return {
        "item": items,
        "machine": {machine.name for machine in plant.machines},
        "stage": {stage.name for stage in plant.stages},
        "period": {period.name for period in plant.periods},
        "syrup": {item.syrup for item in plant.items if item.syrup},
        "item or family": items | {item.family for item in plant.items if item.family},
    }


def unknown_name(refers: str, name: str, candidates: Collection[str]) -> Message:
    return suggest(Message(_UNKNOWN[refers], name=name), closest(name, candidates))


def row_faults(plant: Plant) -> Iterator[Fault]:
    names = known_names(plant)
    # A syrup may outlast its items, and without Stages a machine's stage is a mere label.
    unchecked = ("syrup",) if plant.stages else ("syrup", "stage")
    for sheet in SHEETS:
        rows = (plant.settings,) if sheet is SETTINGS else getattr(plant, sheet.field)
        for column in sheet.columns:
            values = [getattr(row, column.field) for row in rows]
            problems = _value_problems(sheet, column, set(values))
            if column.refers and column.refers not in unchecked:
                problems |= _name_problems(column.refers, values, names[column.refers])
            for row, value in enumerate(values if problems else ()):
                if value in problems:
                    position = None if sheet is SETTINGS else row
                    yield Fault(sheet, position, column.field, problems[value])
        yield from _repeats(sheet, rows)


def _value_problems(sheet: Sheet, column: Column, values: set[Any]) -> dict[Any, Message]:
    undated = sheet is PERIODS and column.holds is Holds.DATE
    may_be_none = undated or (not column.required and sheet.blank(column) is None)
    problems = {}
    for value in values:
        if value is None or (column.required and value in ("", ())):
            template = None if may_be_none else "{column} is empty. Fill it in."
        else:
            template = _out_of_range(column, value)
        if template:
            problems[value] = Message(template, column=column.name, value=value)
    return problems


def _out_of_range(column: Column, value: Any) -> str | None:
    if column.holds in _NUMERIC:
        if not abs(value) <= LARGEST:
            return "{column} is too large to plan with."
        if value < 0 and not column.signed:
            return "{column} cannot be negative."
        if value == 0 and column.positive:
            return "{column} must be above 0."
    elif column.holds is Holds.SHARE and not 0 < value < 1:
        return "{column} must be above 0% and below 100%."
    elif column.holds is Holds.CHOICE and value not in column.choices:
        return "{column} cannot be “{value}”."
    return None


def _name_problems(refers: str, values: list[Any], names: set[str]) -> dict[Any, Message]:
    unknown = [value for value in dict.fromkeys(values) if value and value not in names]
    # Comparing every stray name with every known one would take minutes on a wrong file.
    with_suggestion = 50_000 // (len(names) + 1) + 3
    candidates = sorted(filter(None, names)) if unknown else []
    return {
        name: unknown_name(refers, name, candidates if count < with_suggestion else ())
        for count, name in enumerate(unknown)
    }


def _repeats(sheet: Sheet, rows: tuple[Any, ...]) -> Iterator[Fault]:
    if not sheet.key:
        return
    key_of = attrgetter(*sheet.key)
    seen = set()
    for position, row in enumerate(rows):
        key = key_of(row)
        same = key.casefold() if sheet.key == ("name",) and isinstance(key, str) else key
        if same in seen:
            name = ", ".join(filter(None, key)) if isinstance(key, tuple) else key
            yield Fault(
                sheet, position, sheet.key[0], Message("{name} is listed twice.", name=name)
            )
        seen.add(same)
