"""Moves a project's contents between memory and its tables."""

import json
from dataclasses import fields
from types import SimpleNamespace
from typing import Any

from sqlite_utils import Database

from solver.kind import KIND_NAMES
from solver.plant import Plant
from storage.project.tables import plan_tables, sheet_tables
from storage.scenarios import Answer, Contents, Scenario
from storage.schema.columns import Sheet
from storage.schema.sheets import SETTINGS, TABLES
from storage.validate.rows import known_names


def read_contents(db: Database) -> Contents:
    """Raises ValueError, LookupError or sqlite3.Error if the tables are not as written."""
    (project,) = db.table("project").rows
    scenarios = tuple(
        _read_scenario(db, row) for row in db.query("SELECT * FROM scenarios ORDER BY position")
    )
    choices = dict(json.loads(project["import_choices"]))
    contents = Contents(scenarios, project["current_scenario"], project["source"], choices)
    if contents.find(contents.current_id) is None:
        raise ValueError("the current scenario is missing")
    return contents


def write_contents(db: Database, old: Contents | None, new: Contents, revision: str) -> None:
    """Only what differs from `old`, which the tables must hold now."""
    before = {scenario.id: scenario for scenario in old.scenarios} if old else {}
    after = {scenario.id: scenario for scenario in new.scenarios}
    db.execute("DELETE FROM project")
    db.execute(
        "INSERT INTO project (current_scenario, source, import_choices, revision) "
        "VALUES (?, ?, ?, ?)",
        [new.current_id, new.source, json.dumps(dict(new.import_choices)), revision],
    )
    db.execute("DELETE FROM scenarios")
    db.conn.executemany(
        "INSERT INTO scenarios (id, position, name, question) VALUES (?, ?, ?, ?)",
        [(each.id, position, each.name, each.kind) for position, each in enumerate(new.scenarios)],
    )
    for scenario_id in before | after:
        _write_scenario(db, scenario_id, before.get(scenario_id), after.get(scenario_id))


def _read_scenario(db: Database, row: dict[str, Any]) -> Scenario:
    if row["question"] not in KIND_NAMES:
        raise ValueError(f"the question is {row['question']!r}")
    sheets: dict[str, Any] = {
        sheet.field: tuple(sheet.row_type(**values) for values in table.read(db, row["id"]))
        for sheet, table in sheet_tables().items()
    }
    (sheets[SETTINGS.field],) = sheets[SETTINGS.field]
    answers = {kind: answer for kind in KIND_NAMES if (answer := _read_answer(db, row["id"], kind))}
    plant = Plant(**sheets)
    _check_names(plant)
    return Scenario(row["id"], row["name"], plant, row["question"], answers)


def _check_names(plant: Plant) -> None:
    """Only what the evaluators cannot do without. A stricter check could lock a planner out."""
    known = known_names(plant)
    for sheet in TABLES:
        for column in sheet.columns:
            if column.refers in ("item", "machine", "period"):
                names = {getattr(row, column.field) for row in getattr(plant, sheet.field)}
                if unknown := names - known[column.refers] - {None}:
                    raise ValueError(f"{sheet.name} names {unknown}")


def _read_answer(db: Database, scenario: int, kind: str) -> Answer | None:
    tables = plan_tables(kind)
    heads = tables.head.read(db, scenario)
    if not heads:
        return None
    (values,) = heads
    bound, least_short = values.pop("bound"), values.pop("least_short")
    for name, (row_type, table) in tables.parts.items():
        values[name] = tuple(row_type(**row) for row in table.read(db, scenario))
    return Answer(tables.plan_type(**values), bound, least_short)


def _write_scenario(
    db: Database, scenario: int, old: Scenario | None, new: Scenario | None
) -> None:
    for sheet, table in sheet_tables().items():
        table.write(db, scenario, _rows(old, sheet), _rows(new, sheet))
    for kind in KIND_NAMES:
        was, now = (each.answers.get(kind) if each else None for each in (old, new))
        if was is now:
            continue
        tables = plan_tables(kind)
        tables.head.write(db, scenario, _head(was), _head(now))
        for name, (_, table) in tables.parts.items():
            rows = (getattr(answer.plan, name) if answer else () for answer in (was, now))
            table.write(db, scenario, *rows)


def _rows(scenario: Scenario | None, sheet: Sheet) -> tuple[Any, ...]:
    if scenario is None:
        return ()
    rows = getattr(scenario.plant, sheet.field)
    return (rows,) if sheet is SETTINGS else rows


def _head(answer: Answer | None) -> list[SimpleNamespace]:
    if answer is None:
        return []
    plan = {field.name: getattr(answer.plan, field.name) for field in fields(answer.plan)}
    return [SimpleNamespace(bound=answer.bound, least_short=answer.least_short, **plan)]
