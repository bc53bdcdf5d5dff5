"""Which of a sheet's rows are on show, and in what order."""

from dataclasses import dataclass, field
from typing import Any

from storage.editing.layouts import Layout, SettingsLayout
from storage.schema.vocabulary import plain
from ui.data.cell_text import shown_text
from ui.tables.ordering import in_order
from ui.text import locale


@dataclass
class Arrangement:
    search: str = ""  # Found as it stands, else word by word.
    only: dict[str, Any] = field(default_factory=dict)  # By heading: the value a row must have.
    sorted_by: int = -1
    descending: bool = False
    _searched: tuple[Layout, list[str]] | None = None

    @property
    def filters(self) -> bool:
        return bool(self.search.strip() or self.only)

    def rows(self, layout: Layout) -> list[int]:
        rows = list(range(layout.size))
        columns = range(len(layout.titles))
        for column in columns:
            if (title := str(layout.titles[column])) in self.only:
                values = layout.values(column)
                rows = [row for row in rows if values[row] == self.only[title]]
        if phrase := plain(self.search):
            lines = self._lines(layout)
            # "Line 2" should not find every line's row that has a 2 in some figure.
            for part in [phrase] if any(phrase in line for line in lines) else phrase.split():
                rows = [row for row in rows if part in lines[row]]
        if self.sorted_by in columns:
            rows = in_order(rows, layout.values(self.sorted_by), self.descending)
        return rows

    def _lines(self, layout: Layout) -> list[str]:
        """Each row as one text to search. It is kept, as the search runs at each letter."""
        if self._searched is None or self._searched[0] is not layout:
            # A grid is searched by name: among its many figures, any digit would match any row.
            columns = range(1 if layout.sheet.by_period else len(layout.titles))
            texts = [_texts(layout, column) for column in columns]
            self._searched = layout, list(map("\t".join, zip(*texts, strict=True)))
        return self._searched[1]


def _texts(layout: Layout, column: int) -> list[str]:
    def text(row: int, value: Any) -> str:
        shown = shown_text(layout.plant, layout.declared(row, column), value)
        if isinstance(value, float) and abs(value) >= 1000:  # Found with or without its grouping.
            shown += " " + shown.replace(locale().groupSeparator(), "")
        return plain(shown)

    values = layout.values(column)
    if isinstance(layout, SettingsLayout):
        return [text(row, value) for row, value in enumerate(values)]
    texts = {value: text(0, value) for value in set(values)}
    return [texts[value] for value in values]
