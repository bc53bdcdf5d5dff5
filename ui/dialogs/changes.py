"""Shows what a workbook would change in the open project, before it does."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QVBoxLayout, QWidget

from storage.editing.reimport import Update
from ui.tables.report_table import ReportTable
from ui.text import say, show
from ui.widgets.style import label

AS_NEW_PROJECT = 2  # The dialog's result, beside Accepted and Rejected.
LOST_LISTED = 2000


class ChangesDialog(QDialog):
    def __init__(self, file_name: str, update: Update, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("What {name} changes").format(name=file_name))
        self.resize(min(860, parent.width()), min(540, parent.height()))
        summary = "; ".join(map(say, update.summary))
        summary = summary or self.tr("No value differs from the project's data.")
        self.changes = ReportTable(update.changes)
        self.lost = QListWidget()
        self.lost.setUniformItemSizes(True)
        self.lost.setAccessibleName(self.tr("No longer applies"))
        self.lost.addItems([say(line) for line in update.lost[:LOST_LISTED]])
        if len(update.lost) > LOST_LISTED:
            more = show(len(update.lost) - LOST_LISTED)
            self.lost.addItem(self.tr("… and {count} more").format(count=more))

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        roles = QDialogButtonBox.ButtonRole
        self.apply = buttons.addButton(self.tr("&Update this project"), roles.AcceptRole)
        self.as_new = buttons.addButton(self.tr("Start a &new project instead"), roles.ActionRole)
        self.as_new.clicked.connect(lambda: self.done(AS_NEW_PROJECT))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        column = QVBoxLayout(self)
        column.addWidget(label(summary, wrap=True))
        column.addWidget(self.changes, 3)
        column.addWidget(label(self._about_the_plan(update), wrap=True))
        column.addWidget(self.lost, 1)
        column.addWidget(buttons)
        self.lost.setVisible(bool(update.lost))
        self.apply.setDefault(True)
        self.apply.setFocus()

    def _about_the_plan(self, update: Update) -> str:
        if update.lost:
            return self.tr(
                "These parts of the plan no longer apply. The rest, with its pins, stays."
            )
        if update.scenario.answers:
            return self.tr("The whole plan stays, with its pins, and is checked against this data.")
        return self.tr("You can undo the update.")
