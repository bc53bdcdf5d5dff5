"""The steps from an empty file to today's format. A file's format is the number it has had.

The first step builds today's tables, so a later one must do nothing where its change is there.
"""

from sqlite_utils import Database, Migrations

from storage.project.identity import APPLICATION_ID
from storage.project.tables import create_tables

MIGRATIONS = Migrations("lotwright")


@MIGRATIONS()
def format_1(db: Database) -> None:
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    create_tables(db)


def current_format() -> int:
    empty = Database(memory=True, execute_plugins=False)
    try:
        return len(MIGRATIONS.pending(empty))
    finally:
        empty.close()


def format_of(db: Database) -> int:
    return db.execute("PRAGMA user_version").fetchone()[0]


def migrate(db: Database) -> None:
    """Every step or none."""
    with db.atomic():
        MIGRATIONS.apply(db)
        db.execute(f"PRAGMA user_version = {current_format()}")
