"""Keeps a table's first column in sight while the rest scrolls sideways."""

from PySide6.QtCore import QEvent, QItemSelectionModel, QObject, Qt
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView

from ui.tables.cell_view import ThemedTable


class FrozenColumn(ThemedTable):
    """A copy laid over the table. Clicking it scrolls back, so edits happen in the table itself."""

    def __init__(self, table: QTableView) -> None:
        super().__init__(table)
        self._table = table
        self.setModel(table.model())
        self.setSelectionModel(table.selectionModel())
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSelectionModel(QItemSelectionModel(table.model(), header))
        self.verticalHeader().hide()
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setAutoScroll(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalScrollBar().valueChanged.connect(self._stay_left)
        self.verticalScrollBar().actionTriggered.connect(self._lead)
        self.clicked.connect(table.scrollTo)
        table.horizontalScrollBar().valueChanged.connect(self._fit)
        table.verticalScrollBar().valueChanged.connect(self._fit)
        table.horizontalHeader().sectionResized.connect(self._fit)
        table.viewport().installEventFilter(self)
        self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit()
        return False

    def _fit(self) -> None:
        table = self._table
        width, cells = table.columnWidth(0), table.viewport().geometry()
        self.setVisible(table.horizontalScrollBar().value() > 0 and width < cells.width() / 2)
        if not self.isHidden():
            # It also covers what is left of a half-hidden column, where 184 would read as 84.
            edge = table.columnAt(width - 1)
            width = table.columnViewportPosition(edge) + table.columnWidth(edge)
            header = table.horizontalHeader().height()
            self.horizontalHeader().setFixedHeight(header)
            self.setColumnWidth(0, width)
            self.setGeometry(cells.left(), cells.top() - header, width, cells.height() + header)
            self.verticalScrollBar().setMaximum(table.verticalScrollBar().maximum())
            self.verticalScrollBar().setValue(table.verticalScrollBar().value())

    def _lead(self) -> None:
        self._table.verticalScrollBar().setValue(self.verticalScrollBar().sliderPosition())

    def _stay_left(self) -> None:
        self.horizontalScrollBar().setValue(0)
