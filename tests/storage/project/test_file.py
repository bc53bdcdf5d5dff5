import shutil
import sqlite3
from contextlib import closing, contextmanager
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest
from sqlite_utils import Migrations

from solver.lots.plan import Lot, LotPlan
from solver.messages import InputError
from storage.project import Project, file, is_project, migrations, read_project
from storage.scenarios import Answer
from storage.schema.sheets import SHEETS
from tests.projects import COLA, LIME, LINE, full_contents, saved_part

FORMAT_1 = Path(__file__).parents[2] / "data" / "format-1.lotwright"


@pytest.fixture
def project(tmp_path):
    return Project.create(tmp_path / "Plano nº 1 #50% & co.lotwright", full_contents())


def sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


def with_lots(contents, *lots):
    return contents.with_scenario(contents.current.with_answer(Answer(LotPlan(lots))))


def test_every_sheet_and_plan_comes_back(project):
    plant = project.contents.current.plant
    assert all(getattr(plant, field.name) for field in fields(plant))
    assert saved_part(read_project(project.path)) == saved_part(full_contents())


def test_the_declaration_covers_every_field_so_none_goes_unsaved():
    for sheet in SHEETS:
        assert {c.field for c in sheet.columns} == {f.name for f in fields(sheet.row_type)}


def test_the_tables_are_ordinary_and_there_is_no_write_ahead_log(project):
    assert sql(project.path, "SELECT item FROM items WHERE scenario = 1") == [(COLA,), (LIME,)]
    assert sql(project.path, "SELECT machine, quantity FROM lots_plan_lots")[0] == (LINE, 42)
    assert sql(project.path, "PRAGMA journal_mode") == [("delete",)]
    assert sql(project.path, "PRAGMA user_version") == [(1,)]
    assert list(project.path.parent.iterdir()) == [project.path]


def test_numpy_values_are_stored_as_numbers(project):
    project.save(with_lots(project.contents, Lot(LINE, "W1", COLA, np.int64(3), np.True_)))
    assert sql(project.path, "SELECT quantity, pinned FROM lots_plan_lots") == [(3.0, 1)]


def test_a_save_writes_only_the_rows_that_changed(project):
    lots = [Lot(LINE, "W1", COLA, float(n)) for n in range(200)]
    project.save(with_lots(project.contents, *lots))
    sql(project.path, "UPDATE lots_plan_lots SET period = 'untouched'")
    lots[77] = replace(lots[77], quantity=0.5)
    project.save(with_lots(project.contents, *lots))
    assert sql(project.path, "SELECT position FROM lots_plan_lots WHERE period = 'W1'") == [(77,)]


def test_a_deleted_scenario_leaves_no_rows(project):
    project.save(project.contents.without(1))
    assert sql(project.path, "SELECT DISTINCT scenario FROM demand") == [(2,)]
    assert sql(project.path, "SELECT count(*) FROM pull_plan_items") == [(0,)]


def test_a_full_disk_leaves_the_file_whole_and_the_next_save_catches_up(project, monkeypatch):
    connect = file._connect

    @contextmanager
    def with_no_room(path):
        with connect(path) as db:
            db.execute("PRAGMA max_page_count = 1")  # It stays at the file's present size.
            yield db

    before = project.path.read_bytes()
    large = with_lots(project.contents, *[Lot(LINE, "W1", COLA, 1.0)] * 3000)
    with monkeypatch.context() as patch:
        patch.setattr(file, "_connect", with_no_room)
        with pytest.raises(InputError, match="disk is full"):
            project.save(large)
    assert project.path.read_bytes() == before
    project.save(large)
    assert saved_part(read_project(project.path)) == saved_part(large)


def test_a_file_that_has_gone_is_not_made_again_empty(project):
    project.path.unlink()
    with pytest.raises(InputError, match="has been moved"):
        project.save(project.contents.without(2))
    assert not project.path.exists()


def test_a_file_that_was_replaced_is_left_alone(project):
    Project.create(project.path, full_contents().without(1))
    before = project.path.read_bytes()
    with pytest.raises(InputError, match="another program has replaced it"):
        project.save(project.contents.without(2))
    assert project.path.read_bytes() == before


def cut(path):
    path.write_bytes(path.read_bytes()[:30000])


def scribble(path):
    content = path.read_bytes()
    path.write_bytes(content[:20480] + b"\xff" * 8192 + content[28672:])


@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        ("PRAGMA user_version = 99", "newer Lotwright"),
        ("PRAGMA application_id = 0", "not a Lotwright project"),
        ("DROP TABLE rates", "damaged"),
        ("DELETE FROM settings", "damaged"),
        ("DELETE FROM machines", "damaged"),
        ("DELETE FROM scenarios", "damaged"),
        ("UPDATE demand SET quantity = 'many'", "damaged"),
        ("UPDATE periods SET start = 'soon'", "damaged"),
        (cut, "damaged"),
        (scribble, "damaged"),
        (lambda path: path.write_bytes(b"Dear planner," * 99), "damaged"),
        (lambda path: path.write_bytes(b""), "not a Lotwright project"),
    ],
)
def test_a_newer_or_damaged_file_is_refused_untouched(project, harm, cause):
    sql(project.path, harm) if isinstance(harm, str) else harm(project.path)
    before = project.path.read_bytes()
    assert is_project(project.path)
    with pytest.raises(InputError, match=cause):
        Project.open(project.path)
    assert project.path.read_bytes() == before
    assert list(project.path.parent.iterdir()) == [project.path]


def test_a_file_of_format_1_opens_and_takes_a_save(tmp_path, project):
    path = Path(shutil.copy(FORMAT_1, tmp_path))
    old = Project.open(path)
    assert saved_part(old.contents) == saved_part(full_contents())
    columns = (
        "SELECT t.name, c.name, c.type FROM sqlite_master t, pragma_table_info(t.name) c "
        "WHERE t.type = 'table' ORDER BY 1, 2"
    )
    assert sql(path, columns) == sql(project.path, columns), "A new format needs a migration."
    old.save(old.contents.without(2))
    assert len(read_project(path).scenarios) == 1


@pytest.fixture
def format_2(project, monkeypatch):
    steps = Migrations("lotwright")
    steps()(migrations.format_1)
    monkeypatch.setattr(migrations, "MIGRATIONS", steps)
    return steps(name="format_2")


def test_a_migration_makes_a_backup_first(project, format_2):
    format_2(lambda db: db.execute("UPDATE scenarios SET name = upper(name)"))
    before = project.path.read_bytes()
    assert read_project(project.path).current.name == "BASE"
    assert project.path.read_bytes() == before

    assert Project.open(project.path).contents.current.name == "BASE"
    assert sql(project.path, "PRAGMA user_version") == [(2,)]
    (backup,) = project.path.parent.glob("*(format 1 backup).lotwright")
    assert backup.read_bytes() == before


def test_a_migration_that_fails_changes_nothing(project, format_2):
    format_2(lambda db: (db.execute("DELETE FROM demand"), db.execute("SELECT * FROM nowhere")))
    before = project.path.read_bytes()
    with pytest.raises(InputError):
        Project.open(project.path)
    assert project.path.read_bytes() == before
