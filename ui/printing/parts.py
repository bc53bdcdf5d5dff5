"""What there is to print of a result."""

from typing import NamedTuple

from PySide6.QtCore import QCoreApplication

from solver.kind import kind_named
from solver.result import Result
from storage.export.stretches import stretches
from ui.printing.chart_pages import chart_pages
from ui.printing.pages import Page
from ui.printing.table_pages import table_pages, table_title
from ui.pull.cards import card_pages

MOST_STRETCHES = 40


class Part(NamedTuple):
    name: str
    pages: list[Page]
    usual: bool  # Printed unless the planner says otherwise.


def printable_parts(result: Result) -> list[Part]:
    """Slow for a large plan, and meant to be called off the window's thread."""
    kind = kind_named(result.kind)
    chart = kind.chart(result.plant, result.evaluation)
    whole = QCoreApplication.translate("Printing", "Gantt chart")
    parts = [Part(whole, chart_pages(result, chart), usual=result.kind != "pull")]
    if len(pieces := stretches(chart, MOST_STRETCHES)) > 1:
        detail = QCoreApplication.translate("Printing", "Gantt chart in detail")
        parts.append(Part(detail, chart_pages(result, chart, pieces), usual=False))
    for table in kind.tables(result.plant, result.evaluation):
        usual = table.run_sheet or (result.kind == "pull" and table.entries is not None)
        parts.append(Part(table_title(table), table_pages(result, table), usual))
    if result.kind == "pull":
        cards = QCoreApplication.translate("Printing", "Kanban cards")
        parts.append(Part(cards, card_pages(result), usual=True))
    return parts
