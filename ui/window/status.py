"""The status bar: the last message, work in the background, and whether all is saved."""

from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from ui.tasks import Tasks
from ui.text import menu_text, tooltip
from ui.widgets.style import dress, label

MESSAGE_MILLISECONDS = 12000


class StatusBar(QStatusBar):
    def __init__(self, tasks: Tasks) -> None:
        super().__init__(sizeGripEnabled=False)
        self._tasks = tasks
        self._written = Path()
        self.open_written = QToolButton(autoRaise=True)
        self.open_written.clicked.connect(self._open)
        self._work = label()
        self._spinner = QProgressBar(maximum=0, textVisible=False)
        dress(self._spinner, "meter")
        self._spinner.setFixedWidth(90)
        self.saved = label(look="muted")
        self.saved.setContentsMargins(8, 0, 8, 0)
        for widget in (self.open_written, self._work, self._spinner, self.saved):
            self.addPermanentWidget(widget)
        self.open_written.hide()
        tasks.busy_changed.connect(self._show_work)
        self._show_work()

    def tell(self, text: str) -> None:
        self.showMessage(text, MESSAGE_MILLISECONDS)

    def tell_written(self, path: Path) -> None:
        self._written = path
        self.tell(self.tr("Saved {path}").format(path=path))
        self.open_written.setText(self.tr("Open {name}").format(name=menu_text(path.name)))
        self.open_written.show()

    def set_saved(self, text: str, path: Path | None) -> None:
        self.saved.setText(text)
        self.saved.setToolTip(tooltip(str(path or "")))

    def _show_work(self) -> None:
        self._work.setText(self._tasks.label)
        self._spinner.setVisible(self._tasks.busy)
        if self._tasks.busy:
            self.open_written.hide()

    def _open(self) -> None:
        self.open_written.hide()
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(self._written)))
