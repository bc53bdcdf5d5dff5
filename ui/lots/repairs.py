"""Tells what a repair changed. The chart marks changed lots, but cannot show removed ones."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from solver.lots.plan import LotPlan
from solver.lots.report import REMOVED, differences
from ui.board.facts import first_few
from ui.dialogs.notice import Choice
from ui.tables.report_table import ReportTable
from ui.widgets.banner import Banner


class RepairNote(Banner):
    """It comes up once for each repair. Its action stays in the View menu."""

    def __init__(self, board: QWidget) -> None:
        super().__init__()
        self.action = QAction(self.tr("Changes since the repair…"), board)
        self.action.triggered.connect(self._list_changes)
        self._before: LotPlan | None = None
        self._plan = LotPlan()

    def follow(self, before: LotPlan | None, plan: LotPlan) -> None:
        before = None if before == plan else before
        wanted = before is not self._before or not self.isHidden()
        self._before, self._plan = before, plan
        self.action.setEnabled(before is not None)
        if before is None:
            self.hide()
        elif wanted:
            choice = Choice(self.tr("List all changes…"), self._list_changes)
            self.tell(self._summary(before), [choice])

    def _summary(self, before: LotPlan) -> str:
        removed = [row for row in differences(before, self._plan).rows if row[3] == REMOVED]
        if not removed:
            return self.tr("Lots changed since the repair have a diamond. None was removed.")
        names = [
            self.tr("{item} from {machine} in {period}").format(
                item=item, machine=machine, period=period
            )
            for machine, period, item, *_ in removed
        ]
        text = self.tr("Lots changed since the repair have a diamond. Moved or removed: {lots}.")
        return text.format(lots="; ".join(first_few(names)))

    def _list_changes(self) -> None:
        if self._before is None:
            return
        dialog = QDialog(self.window())
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle(self.tr("Changes since the repair"))
        table = ReportTable(differences(self._before, self._plan))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(dialog.reject)
        column = QVBoxLayout(dialog)
        column.addWidget(table)
        column.addWidget(buttons)
        dialog.resize(720, 420)
        dialog.open()
