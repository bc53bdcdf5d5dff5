"""The list of sheets beside the table, with how much each holds."""

from collections.abc import Collection

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem

from solver.messages import Message
from solver.plant import Plant
from storage.editing.layouts import layout_of
from storage.schema.columns import Sheet
from storage.schema.sheets import SETTINGS, SHEETS
from ui.tables.cell_view import ICON_SIZE, RIGHT
from ui.text import number, say, tooltip
from ui.widgets.icons import icon


class SheetList(QTreeWidget):
    """First the sheets that the question on show uses; the others fold away below them."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._items: dict[Sheet, QTreeWidgetItem] = {}
        self._kind = ""
        self._mark = icon("broken", "danger")
        self.setAccessibleName(self.tr("Sheets"))
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setIndentation(self.fontMetrics().height())
        self.setIconSize(ICON_SIZE)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFixedWidth(32 * self.fontMetrics().averageCharWidth())
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.currentItemChanged.connect(self._tell)
        self.itemClicked.connect(self._unfold)

    def refresh(self, plant: Plant, kind: str, marked: Collection[Sheet]) -> None:
        if kind != self._kind:
            self._fill(kind)
        for sheet, item in self._items.items():
            filled = sheet is not SETTINGS and getattr(plant, sheet.field)
            item.setText(1, number(layout_of(plant, sheet).size) + " " if filled else "")
            item.setIcon(0, self._mark if sheet in marked else QIcon())

    def select(self, sheet: Sheet) -> None:
        self.setCurrentItem(self._items[sheet])
        self.scrollToItem(self._items[sheet])

    def _fill(self, kind: str) -> None:
        self._kind = kind
        self._items = {}
        self.clear()
        size = QSize(0, self.fontMetrics().height() + 9)
        others = QTreeWidgetItem([self.tr("Other sheets")])
        others.setFlags(Qt.ItemFlag.ItemIsEnabled)
        others.setSizeHint(0, size)
        for sheet in SHEETS:
            item = self._items[sheet] = QTreeWidgetItem([say(Message(sheet.name))])
            item.setToolTip(0, tooltip(say(sheet.help)))
            item.setTextAlignment(1, RIGHT)
            item.setSizeHint(0, size)
            (self.addTopLevelItem if kind in sheet.kinds else others.addChild)(item)
        self.addTopLevelItem(others)
        others.setFirstColumnSpanned(True)

    def _tell(self, current: QTreeWidgetItem | None) -> None:
        for sheet, item in self._items.items():
            if item is current:
                self.chosen.emit(sheet)

    def _unfold(self, item: QTreeWidgetItem) -> None:
        item.setExpanded(not item.isExpanded())
