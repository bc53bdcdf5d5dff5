"""What the planner has settled about a file, which the project remembers for the next one."""

from dataclasses import dataclass, field
from typing import Any

IGNORE = ""
ACROSS = "*"  # The column is one of a grid's periods, machines or items.
DECIMAL_MARKS = {"point": ".", "comma": ","}
DATE_ORDERS = ("dmy", "mdy")


@dataclass(frozen=True)
class ImportChoices:
    decimal: str | None = None  # "point" or "comma"
    dates: str | None = None  # "dmy" or "mdy"
    table: str | None = None  # The sheet that a CSV file replaces. Not remembered.
    # A sheet of the file, and the name to read it by: {"Plan1": "Changeover times Line 2"}.
    sheets: dict[str, str] = field(default_factory=dict)
    # By Lotwright's sheet, a header and the one to read it by: {"Items": {"Cód.": "Item"}}.
    columns: dict[str, dict[str, str]] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        return {
            "decimal": self.decimal,
            "dates": self.dates,
            "sheets": self.sheets,
            "columns": self.columns,
        }

    @classmethod
    def from_json(cls, saved: dict[str, Any] | None) -> "ImportChoices":
        saved = saved or {}
        return cls(
            decimal=saved.get("decimal"),
            dates=saved.get("dates"),
            sheets=saved.get("sheets", {}),
            columns=saved.get("columns", {}),
        )
