"""What today's stock calls for, in the order that the policy would make it."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from solver.plant import Plant
from solver.pull.dispatch import todays_stock
from solver.pull.plan import PullPlan
from solver.pull.report import next_table
from ui.tables.report_table import ReportTable
from ui.text import show
from ui.widgets.style import label


class MakeNext(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.verdict = label(look="strong", wrap=True)
        self.table = ReportTable()
        self.table.setSortingEnabled(False)  # The order is the answer.
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 6, 4, 4)
        column.addWidget(self.verdict)
        column.addWidget(self.table, 1)

    def show_policy(self, plant: Plant, plan: PullPlan) -> None:
        table = next_table(plant, plan)
        self.table.set_table(table)
        self.table.hideColumn(0)  # The turn, which the rows' order already shows.
        if not any(todays_stock(plant).values()):
            text = self.tr(
                "Every shelf counts as empty. Type each item's Stock today in the table."
            )
        elif table.rows:
            _, item, units, *_ = table.rows[0]
            text = self.tr("Make {units} of {item} next.")
            text = text.format(units=show(units), item=item)
        else:
            text = self.tr("Leave the next pitch idle: every item is above its reorder point.")
        self.verdict.setText(text)
