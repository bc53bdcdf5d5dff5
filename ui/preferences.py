"""What the window remembers between runs, in a file in the user's data folder."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QSettings, QStandardPaths

from storage.files import data_folder

RECENT_PROJECTS = 10


class Preferences:
    """A value that is missing or garbled reads as its default."""

    def __init__(self) -> None:
        self._file = QSettings(str(data_folder() / "window.ini"), QSettings.Format.IniFormat)

    def set(self, key: str, value: Any) -> None:
        self._file.setValue(key, value)
        self._file.sync()

    def text(self, key: str, default: str = "") -> str:
        value = self._file.value(key)
        return str(value) if isinstance(value, str | int) else default

    def state(self, key: str) -> QByteArray:
        value = self._file.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def recent(self) -> list[Path]:
        value = self._file.value("recent")
        names = value if isinstance(value, list) else [value]  # Qt reads a list of one as text.
        return [Path(name) for name in names if name and isinstance(name, str)]

    def add_recent(self, path: Path) -> None:
        others = [each for each in self.recent() if each != path]
        self.set("recent", [str(each) for each in [path, *others][:RECENT_PROJECTS]])

    def drop_recent(self, path: Path) -> None:
        self.set("recent", [str(each) for each in self.recent() if each != path])

    def folder(self) -> Path:
        """Where the planner last chose a file."""
        documents = QStandardPaths.StandardLocation.DocumentsLocation
        return Path(self.text("folder", QStandardPaths.writableLocation(documents)))
