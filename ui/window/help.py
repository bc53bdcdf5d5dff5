"""The pages of docs/, shown without a network or a browser."""

from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from PySide6.QtCore import QCoreApplication, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QKeySequence,
    QShortcut,
    QTextCursor,
    QTextDocument,
    QTextTable,
)
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QTextBrowser,
    QWidget,
)

import resources
from ui.dialogs.notice import notice
from ui.theme import colours

# A planner's pages, in reading order. Any others follow by name.
FIRST_PAGES = (
    "guide",
    "board",
    "workbook",
    "lots",
    "flow",
    "pull",
    "export",
    "project-file",
    "install",
)


def help_folder() -> Path:
    """The checkout's own docs/, or the copy that an installed Lotwright carries."""
    package = Path(resources.__file__).parent
    checkout = (package.parent / "pyproject.toml").exists()
    return (package.parent if checkout else package) / "docs"


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(self.tr("Lotwright help"))
        self.resize(min(1040, parent.width()), min(660, parent.height()))
        rank = {name: position for position, name in enumerate(FIRST_PAGES)}
        self._pages = sorted(
            help_folder().glob("*.md"), key=lambda page: (rank.get(page.stem, len(rank)), page.stem)
        )
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(2)
        self.contents.setAccessibleName(self.tr("Pages"))
        self.contents.setFixedWidth(220)
        self.contents.addItems([_title(page) for page in self._pages])
        self.contents.currentRowChanged.connect(self._show)
        self.search = QLineEdit(placeholderText=self.tr("Find on this page"))
        self.search.returnPressed.connect(self._find)
        self.page = QTextBrowser(openLinks=False)
        self.page.setSearchPaths([str(help_folder())])
        self.page.anchorClicked.connect(self._follow)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        grid = QGridLayout(self)
        grid.addWidget(self.search, 0, 0)
        grid.addWidget(self.contents, 1, 0)
        grid.addWidget(self.page, 0, 1, 2, 1)
        grid.setColumnStretch(1, 1)
        self.search.setFixedWidth(220)

    def open_page(self, name: str, heading: str = "") -> None:
        """`heading` as a link writes it: "the-keyboard"."""
        for row, page in enumerate(self._pages):
            if page.stem == name:
                self.contents.setCurrentRow(row)
        self.show()
        self.raise_()
        self.page.verticalScrollBar().setValue(0)
        block = self.page.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel() and _slug(block.text()) == heading:
                top = self.page.document().documentLayout().blockBoundingRect(block).top()
                self.page.verticalScrollBar().setValue(int(top))
            block = block.next()

    def _show(self, row: int) -> None:
        self.page.setMarkdown(self._pages[row].read_text(encoding="utf-8"))
        _space_out(self.page.document())

    def _follow(self, link: QUrl) -> None:
        if link.scheme():
            QDesktopServices.openUrl(link)
        else:
            name = Path(link.path()).stem or self._pages[self.contents.currentRow()].stem
            self.open_page(name, link.fragment())

    def _find(self) -> None:
        if not self.page.find(self.search.text()):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.search.text())


def _title(page: Path) -> str:
    return page.read_text(encoding="utf-8").partition("\n")[0].strip("# ").replace("`", "")


def _slug(heading: str) -> str:
    return "".join(c for c in heading.lower().replace(" ", "-") if c.isalnum() or c in "-_")


def _space_out(document: QTextDocument) -> None:
    """Qt sets Markdown with no room around headings or inside tables."""
    document.setDocumentMargin(20)
    cursor = QTextCursor(document)
    cursor.beginEditBlock()
    block = document.begin().next()
    while block.isValid():
        if block.blockFormat().headingLevel():
            spacing = block.blockFormat()
            spacing.setTopMargin(20)
            spacing.setBottomMargin(6)
            QTextCursor(block).setBlockFormat(spacing)
        block = block.next()
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            look = frame.format()
            look.setCellPadding(5)
            look.setBorderCollapse(True)
            look.setBorder(1)
            look.setBorderStyle(look.BorderStyle.BorderStyle_Solid)
            look.setBorderBrush(QColor(colours().border))
            frame.setFormat(look)
    cursor.endEditBlock()


def show_about(parent: QWidget) -> None:
    try:
        title = f"Lotwright {version('lotwright')}"
    except PackageNotFoundError:
        title = "Lotwright"
    text = QCoreApplication.translate(
        "About",
        "Lot plans, flow schedules and kanban policies from an Excel workbook.\n"
        "It works offline, and sends nothing anywhere.\n\n"
        "Built with Qt for Python, pyqtgraph, python-mip, HiGHS, CBC and Numba.",
    )
    notice(parent, title, text).setIconPixmap(parent.windowIcon().pixmap(64))
