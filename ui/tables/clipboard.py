"""Blocks of cells on the clipboard, in the forms that Excel reads and writes."""

import csv
import io
from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache
from html import escape

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from ui.text import locale

# Excel takes this cell format from HTML. Without it, 007 would lose its zeros and =A1 be computed.
_AS_TEXT = " style='mso-number-format:\"\\@\"'"


class Words(str):
    """A cell that must stay text in a spreadsheet, however much it looks like something else."""


def exact_number(value: float) -> str:
    """With the locale's decimal mark, not grouped, and to the 15 digits that Excel keeps."""
    return f"{value + 0.0:.15g}".replace(".", locale().decimalPoint())


def exact_date(moment: datetime) -> str:
    """Year first, which Excel reads alike in every country."""
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def copy_cells(rows: Sequence[Sequence[str]]) -> None:
    text = io.StringIO()
    # The writer would put a lone blank cell in quotes.
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(
        () if len(row) == 1 and not row[0] else row for row in rows
    )
    lines = ("<tr>" + "".join(map(_html_cell, row)) + "</tr>" for row in rows)
    data = QMimeData()
    data.setText(text.getvalue())
    data.setHtml('<meta charset="utf-8"><table>' + "".join(lines) + "</table>")
    QGuiApplication.clipboard().setMimeData(data)


def copied_cells() -> list[list[str]]:
    """The clipboard's text as a rectangle of cells; empty if it holds no text."""
    text = QGuiApplication.clipboard().text().replace("\0", "")
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:
        # Excel leaves a cell that merely starts with a quotation mark as it is.
        rows = [line.split("\t") for line in text.splitlines()]
    width = max([1, *map(len, rows)])
    return [row + [""] * (width - len(row)) for row in rows]


@lru_cache(maxsize=4096, typed=True)
def _html_cell(cell: str) -> str:
    return f"<td{_AS_TEXT if isinstance(cell, Words) else ''}>{escape(cell)}</td>"
