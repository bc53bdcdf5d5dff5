"""What the window needs of a kind's Plan tab."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from solver.messages import Finding
from ui.project.document import Document


class Board(QWidget):
    """Shows `document.result`, which is None until there is a plan, and follows `changed`.

    A board lives only while the document's kind is its own, and hears no `changed` of another.
    """

    status = Signal(str)  # A line for the status bar.
    repair_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document

    def go_to(self, finding: Finding) -> None:
        """Select and show what a problem is about."""

    def edit_actions(self) -> list[QAction]:
        """For the Edit menu."""
        return []

    def view_actions(self) -> list[QAction]:
        """For the View menu."""
        return []

    def file_actions(self) -> list[QAction]:
        """For the File menu, below Print: what only this kind prints or exports."""
        return []
