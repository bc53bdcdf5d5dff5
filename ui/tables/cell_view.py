"""The look, sorting and copying that every table in the window shares."""

from collections.abc import Callable

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QPoint,
    QSize,
    Qt,
)
from PySide6.QtCore import QPersistentModelIndex as PersistentIndex
from PySide6.QtGui import QAction, QColor, QKeySequence, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QAbstractButton,
    QHeaderView,
    QMenu,
    QStyleOptionHeader,
    QTableView,
    QWidget,
)

from ui.tables.clipboard import copy_cells
from ui.theme import colours

Index = QModelIndex | PersistentIndex
ROOT = QModelIndex()

# Looked up once, as a view asks a model for seven roles of every cell that it paints.
DISPLAY = Qt.ItemDataRole.DisplayRole
ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole
TOOLTIP = Qt.ItemDataRole.ToolTipRole
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

ICON_SIZE = QSize(14, 14)
WIDEST_COLUMN = 48  # Letters.
ROWS_MEASURED = 25


class CellModel(QAbstractTableModel):
    """`sort(-1)` restores the rows' own order."""

    def copy_text(self, row: int, column: int) -> str:
        """A cell as a spreadsheet should receive it: not rounded, and not grouped."""
        raise NotImplementedError

    def copy_column(self, rows: list[int], column: int) -> list[str]:
        return [self.copy_text(row, column) for row in rows]

    def copy_heading(self, column: int) -> str:
        raise NotImplementedError


class Headings(QHeaderView):
    """The style's own sort arrow would lie on top of a heading that is aligned to the right."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setSectionsClickable(True)

    def initStyleOptionForIndex(self, option: QStyleOptionHeader, section: int) -> None:
        super().initStyleOptionForIndex(option, section)
        option.sortIndicator = QStyleOptionHeader.SortIndicator.None_
        if section == self.sortIndicatorSection() and self.isSortIndicatorShown():
            rising = self.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder
            option.text += " ↑" if rising else " ↓"


class ThemedTable(QTableView):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setHorizontalHeader(Headings())
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setIconSize(ICON_SIZE)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self._dress()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.property("dark") != colours().dark:
            self._dress()

    def _dress(self) -> None:
        theme = colours()
        self.setProperty("dark", theme.dark)
        # The style darkens this role for grid lines; a style sheet would slow the cells' painting.
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.Window, QColor(theme.grid).lighter(120))
        self.setPalette(palette)
        if corner := self.findChild(QAbstractButton):
            corner.setStyleSheet(f"::section {{ background: {theme.window}; border: none; }}")
        for header, text in (
            (self.horizontalHeader(), theme.text),
            (self.verticalHeader(), theme.muted),
        ):
            header.setStyleSheet(
                f"QHeaderView {{ background: {theme.background}; }}"
                f"QHeaderView::section {{ background: {theme.window}; color: {text}; border: none;"
                f" border-right: 1px solid {theme.grid}; border-bottom: 1px solid {theme.grid};"
                " padding: 3px 4px; }"
            )


class CellView(ThemedTable):
    def __init__(self, cells: CellModel, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._cells = cells
        self.empty_text = ""  # Shown while there are no rows.
        cells.setParent(self)
        self.setModel(cells)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        header = self.horizontalHeader()
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setResizeContentsPrecision(ROWS_MEASURED)
        # A header that sees the selection asks every row whether its column is selected.
        header.setSelectionModel(QItemSelectionModel(cells, header))
        self.setSortingEnabled(True)
        for each in (header, self.verticalHeader()):
            each.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._column_menu)
        self.verticalHeader().customContextMenuRequested.connect(self._row_menu)
        self.copy_action = self.add_command(
            self.tr("&Copy"), QKeySequence.StandardKey.Copy, self.copy
        )
        self.add_command(
            self.tr("Copy with &headings"), "Ctrl+Shift+C", lambda: self.copy(headings=True)
        )

    def add_command(
        self, text: str, keys: QKeySequence.StandardKey | str, run: Callable[[], object]
    ) -> QAction:
        """An entry of the context menu, whose keys work while this table has the focus."""
        action = QAction(text, self)
        if isinstance(keys, str):
            action.setShortcut(QKeySequence(keys))
        else:
            action.setShortcuts(keys)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: run())
        self.addAction(action)
        return action

    def selected_block(self) -> tuple[list[int], list[int]]:
        """The rows and the columns that hold a selected cell."""
        rows: set[int] = set()
        columns: set[int] = set()
        for top, bottom, left, right in self.selected_areas():
            rows.update(range(top, bottom + 1))
            columns.update(range(left, right + 1))
        return sorted(rows), sorted(columns)

    def selected_areas(self) -> list[tuple[int, int, int, int]]:
        """Top, bottom, left and right of each selected rectangle, else of the current cell."""
        selection = self.selectionModel().selection()
        parts = [selection.at(position) for position in range(selection.count())]
        areas = [(p.top(), p.bottom(), p.left(), p.right()) for p in parts if p.isValid()]
        current = self.currentIndex()
        if not areas and current.isValid():
            return [(current.row(), current.row(), current.column(), current.column())]
        return areas

    def copy(self, headings: bool = False) -> None:
        rows, columns = self.selected_block()
        block = list(
            zip(*(self._cells.copy_column(rows, column) for column in columns), strict=True)
        )
        if block and headings:
            block.insert(0, tuple(map(self._cells.copy_heading, columns)))
        if block:
            copy_cells(block)

    def needed_width(self, column: int) -> int:
        letter = self.fontMetrics().averageCharWidth()
        # The header's own hint keeps room for a sort arrow in every column.
        title = self._cells.headerData(column, Qt.Orientation.Horizontal)
        heading = self.fontMetrics().horizontalAdvance(title) + 2 * letter
        return min(
            max(self.sizeHintForColumn(column), heading) + 2 * letter, WIDEST_COLUMN * letter
        )

    def fit_columns(self) -> None:
        for column in range(self._cells.columnCount()):
            self.setColumnWidth(column, self.needed_width(column))

    def _column_menu(self, point: QPoint) -> None:
        column = self.horizontalHeader().logicalIndexAt(point)
        if column >= 0:
            self.selectColumn(column)
        self._open_menu(self.horizontalHeader().mapToGlobal(point))

    def _row_menu(self, point: QPoint) -> None:
        row = self.verticalHeader().logicalIndexAt(point)
        if row >= 0 and not self.selectionModel().isRowSelected(row):
            self.selectRow(row)
        self._open_menu(self.verticalHeader().mapToGlobal(point))

    def _open_menu(self, place: QPoint) -> None:
        menu = QMenu(self)
        menu.addActions(self.actions())
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(place)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.empty_text and not self._cells.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect(), flags, self.empty_text)
