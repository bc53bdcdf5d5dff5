"""What the window needs of a kind's Plan tab."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QWidget

from solver.messages import Finding
from ui.project.document import Document


class Board(QWidget):
    """Shows `document.result`, which is None until there is a plan.

    A board lives only while the document's kind is its own, and hears no `changed` of another.
    """

    status = Signal(str)  # A line for the status bar.
    repair_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        document.changed.connect(self._document_changed)

    def follow_document(self) -> None:
        """Show what the document holds now."""
        raise NotImplementedError

    def go_to(self, finding: Finding) -> None:
        """Select and show what a problem is about."""

    def edit_actions(self) -> list[QAction]:
        """For the Edit menu."""
        return []

    def view_actions(self) -> list[QAction]:
        """For the View menu."""
        return []

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.follow_document()

    def _document_changed(self) -> None:
        # Behind another tab it catches up when shown, so that data edits do not wait for it.
        if self.isVisible() or not self.window().isVisible():
            self.follow_document()
