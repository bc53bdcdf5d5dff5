"""The file dialogs, which start in the folder where the planner last chose a file."""

import re
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QWidget

from ui.preferences import Preferences

WORKBOOKS = "*.xlsx *.xlsm *.xls *.xlsb *.ods"
LONGEST_NAME = 80


def file_stem(name: str) -> str:
    """A name that Windows allows."""
    return re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name)[:LONGEST_NAME].strip(" .") or "Plant"


class FileChooser(QObject):
    def __init__(self, window: QWidget, preferences: Preferences) -> None:
        super().__init__(window)
        self._window = window
        self._preferences = preferences

    def to_open(self, title: str, kinds: str, start: Path | None = None) -> Path | None:
        kinds += ";;" + self.tr("All files (*)")
        start = start or self._preferences.folder()
        return self._remember(
            QFileDialog.getOpenFileName(self._window, title, str(start), kinds)[0]
        )

    def to_save(self, title: str, kinds: str, stem: str, suffix: str) -> Path | None:
        start = self._preferences.folder() / f"{file_stem(stem)}{suffix}"
        while True:
            name = QFileDialog.getSaveFileName(self._window, title, str(start), kinds)[0]
            if not name or name.lower().endswith(suffix):
                return self._remember(name)
            start = Path(name + suffix)
            if not start.exists():  # Else back to the dialog, which has not asked about this one.
                return self._remember(str(start))

    def _remember(self, name: str) -> Path | None:
        if not name:
            return None
        self._preferences.set("folder", str(Path(name).parent))
        return Path(name)
