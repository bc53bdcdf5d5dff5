"""The project's tables, derived from the sheet declaration and from each kind's plan type."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, is_dataclass
from datetime import datetime, time
from functools import cache
from itertools import repeat
from operator import attrgetter
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

from sqlite_utils import Database

from solver.kind import KIND_NAMES, kind_named
from storage.schema.columns import Sheet
from storage.schema.sheets import SHEETS


class Codec(NamedTuple):
    stored: type  # In SQLite.
    encode: Callable[[Any], Any]
    decode: Callable[[Any], Any]


# Encoding also turns numpy's numbers, which SQLite would store as bytes, into Python's.
CODECS = {
    str: Codec(str, str, str),
    float: Codec(float, float, float),
    int: Codec(int, int, int),
    bool: Codec(int, int, bool),
    datetime: Codec(str, lambda moment: moment.isoformat(" "), datetime.fromisoformat),
    time: Codec(str, time.isoformat, time.fromisoformat),
    tuple: Codec(str, json.dumps, lambda text: tuple(json.loads(text))),
}


@dataclass(frozen=True)
class Field:
    column: str
    attribute: str
    codec: Codec
    optional: bool

    def column_of(self, rows: Sequence[Any]) -> Iterable[Any]:
        values, encode = map(attrgetter(self.attribute), rows), self.codec.encode
        if self.optional:
            return (None if value is None else encode(value) for value in values)
        return map(encode, values)

    def read(self, value: Any) -> Any:
        if value is None and self.optional:
            return None
        if not isinstance(value, self.codec.stored):
            raise ValueError(f"{self.column} holds {value!r}")
        return self.codec.decode(value)


@dataclass(frozen=True)
class RowTable:
    """Rows in order, for each scenario. Its names come from the code, never from the planner."""

    name: str
    fields: tuple[Field, ...]

    def create(self, db: Database) -> None:
        columns = {field.column: field.codec.stored for field in self.fields}
        db.create_table(
            self.name,
            {"scenario": int, "position": int, **columns},
            pk=("scenario", "position"),
            not_null=[field.column for field in self.fields if not field.optional],
            foreign_keys=[("scenario", "scenarios", "id")],
        )

    def read(self, db: Database, scenario: int) -> list[dict[str, Any]]:
        columns = ", ".join(f"[{field.column}]" for field in self.fields)
        query = f"SELECT {columns} FROM [{self.name}] WHERE scenario = ? ORDER BY position"
        return [
            {f.attribute: f.read(value) for f, value in zip(self.fields, row, strict=True)}
            for row in db.execute(query, [scenario])
        ]

    def write(self, db: Database, scenario: int, old: Sequence[Any], new: Sequence[Any]) -> None:
        """Only the positions that differ, which keeps an edit cheap in a large table."""
        if old is new:
            return
        changed = [
            position
            for position, (was, now) in enumerate(zip(old, new, strict=False))
            if was is not now and was != now
        ]
        changed += range(len(old), len(new))
        rows = [new[position] for position in changed]
        columns = ", ".join(f"[{field.column}]" for field in self.fields)
        marks = ", ?" * len(self.fields)
        # Straight to SQLite: Table.insert_all is several times slower.
        db.conn.executemany(
            f"REPLACE INTO [{self.name}] (scenario, position, {columns}) VALUES (?, ?{marks})",
            zip(repeat(scenario), changed, *(field.column_of(rows) for field in self.fields)),
        )
        if len(new) < len(old):
            query = f"DELETE FROM [{self.name}] WHERE scenario = ? AND position >= ?"
            db.execute(query, [scenario, len(new)])


class PlanTables(NamedTuple):
    plan_type: type
    head: RowTable  # One row: the plan's single values, and what was proven of it.
    parts: dict[str, tuple[type, RowTable]]  # By the plan's field: its rows' type and table.


@cache
def sheet_tables() -> dict[Sheet, RowTable]:
    def table(sheet: Sheet) -> RowTable:
        names = {c.field: c.name.lower().replace(" ", "_").replace("-", "_") for c in sheet.columns}
        hints = get_type_hints(sheet.row_type)
        return RowTable(sheet.field, tuple(_field(names[a], a, hints[a]) for a in names))

    return {sheet: table(sheet) for sheet in SHEETS}


@cache
def plan_tables(kind: str) -> PlanTables:
    plan_type = kind_named(kind).plan_type
    single = [_field("bound", "bound", float | None), _field("least_short", "least_short", float)]
    parts = {}
    for name, hint in _hints(plan_type):
        row_type: Any = get_args(hint)[0] if get_origin(hint) is tuple else None
        if isinstance(row_type, type) and is_dataclass(row_type):
            columns = tuple(_field(part, part, of) for part, of in _hints(row_type))
            parts[name] = row_type, RowTable(f"{kind}_plan_{name}", columns)
        else:
            single.append(_field(name, name, hint))
    return PlanTables(plan_type, RowTable(f"{kind}_plan", tuple(single)), parts)


def create_tables(db: Database) -> None:
    db.create_table(
        "project",
        {"current_scenario": int, "source": str, "import_choices": str, "revision": str},
    )
    db.create_table(
        "scenarios",
        {"id": int, "position": int, "name": str, "question": str},
        pk="id",
        not_null=["position", "name", "question"],
    )
    for table in sheet_tables().values():
        table.create(db)
    for kind in KIND_NAMES:
        tables = plan_tables(kind)
        tables.head.create(db)
        for _, table in tables.parts.values():
            table.create(db)


def _hints(row_type: type) -> Iterable[tuple[str, Any]]:
    hints = get_type_hints(row_type)
    return [(field.name, hints[field.name]) for field in fields(row_type)]


def _field(column: str, attribute: str, hint: Any) -> Field:
    optional = get_origin(hint) in (Union, UnionType)
    if optional:
        (hint,) = (option for option in get_args(hint) if option is not NoneType)
    plain = str if get_origin(hint) is Literal else get_origin(hint) or hint
    return Field(column, attribute, CODECS[plain], optional)
