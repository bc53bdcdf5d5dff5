"""How facts and problems are set out: in a panel, a tooltip or the card beside a drag."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from ui.text import number
from ui.widgets.style import label

Fact = tuple[str, str]  # A name and its value.

MOST_NAMED = 3


def fact_lines(facts: Iterable[Fact]) -> list[str]:
    return [f"{name}: {value}" for name, value in facts]


def problem_lines(problems: Iterable[str]) -> list[str]:
    return [f"⚠ {problem}" for problem in problems]


def first_few(lines: Sequence[str]) -> list[str]:
    """With a count of those that are left out."""
    if len(lines) <= MOST_NAMED:
        return list(lines)
    more = QCoreApplication.translate("Board", "and {count} more")
    return [*lines[:MOST_NAMED], more.format(count=number(len(lines) - MOST_NAMED))]


def bar_tooltip(title: str, facts: Iterable[Fact], pinned: bool, problems: Iterable[str]) -> str:
    pin = [QCoreApplication.translate("Board", "Pinned")] if pinned else []
    return "\n".join([title, *fact_lines(facts), *pin, *problem_lines(problems)])


class FactList(QWidget):
    """Names and values in two columns, under an optional heading."""

    def __init__(self, heading: str = "") -> None:
        super().__init__()
        self.names, self.values = label(look="muted"), label()
        self.values.setAlignment(Qt.AlignmentFlag.AlignRight)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        if heading:
            grid.addWidget(label(heading, "strong"), 0, 0, 1, 2)
        # Both span the width, so that a long name may stand beside a short value.
        for column in (self.names, self.values):
            column.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            grid.addWidget(column, 1, 0, 1, 2)

    def show_facts(self, facts: Sequence[Fact]) -> None:
        self.names.setText("\n".join(" ".join(name.split()) for name, _ in facts))
        self.values.setText("\n".join(" ".join(value.split()) for _, value in facts))
        self.setVisible(bool(facts))
