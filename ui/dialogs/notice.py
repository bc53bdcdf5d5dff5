"""A message box that shows plain text and does not hold up the code that opened it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from solver.messages import InputError
from ui.text import say

CAUSES_SHOWN = 8


class Choice(NamedTuple):
    label: str
    act: Callable[[], Any]


def notice(
    parent: QWidget,
    headline: str,
    text: str = "",
    choices: Sequence[Choice] = (),
    *,
    dismiss: str = "",
    details: str = "",
) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, "Lotwright", "", parent=parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{headline}\n\n{text}".strip())
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setDetailedText(details)
    acts = {
        box.addButton(choice.label, QMessageBox.ButtonRole.AcceptRole).text(): choice.act
        for choice in choices
    }
    standard = QMessageBox.StandardButton.Cancel if choices else QMessageBox.StandardButton.Ok
    way_out = box.addButton(standard)
    way_out.setText(dismiss or way_out.text())
    box.setEscapeButton(way_out)

    def act() -> None:
        clicked = box.clickedButton()
        if clicked is not None and clicked.text() in acts:
            acts[clicked.text()]()

    box.finished.connect(act)
    box.open()
    return box


def refusal(
    parent: QWidget, headline: str, error: InputError, choices: Sequence[Choice] = ()
) -> QMessageBox:
    """Every cause: the first few in the box, and all of them under its details."""
    causes = [say(cause) for cause in error.causes]
    shown, more = causes[:CAUSES_SHOWN], len(causes) - CAUSES_SHOWN
    if more > 0:
        rest = QCoreApplication.translate("Notice", "… and {count} more, under Show Details.")
        shown.append(rest.format(count=more))
    details = "\n".join(causes) if more > 0 else ""
    return notice(parent, headline, "\n".join(shown), choices, details=details)
