"""The window's light and dark colours."""

from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from resources.palette import blend, item_colours, text_on

__all__ = [
    "DARK",
    "LIGHT",
    "Colours",
    "Mode",
    "apply_theme",
    "blend",
    "colours",
    "item_colours",
    "text_on",
    "translucent",
]

Mode = Literal["system", "light", "dark"]


@dataclass(frozen=True, slots=True)
class Colours:
    dark: bool
    window: str
    background: str  # Behind charts, tables and fields.
    stripe: str
    grid: str
    border: str
    text: str
    muted: str
    accent: str
    good: str
    warning: str
    danger: str


LIGHT = Colours(
    dark=False,
    window="#f1f3f6",
    background="#ffffff",
    stripe="#f7f8fa",
    grid="#e2e6eb",
    border="#bcc4ce",
    text="#1b2430",
    muted="#5c6877",
    accent="#1668c7",
    good="#1b7a48",
    warning="#a85d00",
    danger="#c62430",
)
DARK = Colours(
    dark=True,
    window="#262b33",
    background="#1b1f25",
    stripe="#21262d",
    grid="#333a44",
    border="#505a68",
    text="#e7ebf0",
    muted="#a0abb9",
    accent="#62a8f7",
    good="#5cc990",
    warning="#f2b04e",
    danger="#ff7079",
)


def colours() -> Colours:
    """Those in use now. A widget that keeps them reads them again on `QEvent.PaletteChange`."""
    window = QGuiApplication.palette().color(QPalette.ColorRole.Window)
    return DARK if window.lightness() < 128 else LIGHT


def apply_theme(mode: Mode = "system") -> None:
    """Style the whole application. With "system", call it again when that scheme changes."""
    hints = QGuiApplication.styleHints()
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    hints.setColorScheme(schemes.get(mode, Qt.ColorScheme.Unknown))
    dark = hints.colorScheme() == Qt.ColorScheme.Dark if mode == "system" else mode == "dark"
    if QApplication.style().objectName() != "fusion":
        QApplication.setStyle("Fusion")
    palette = _palette(DARK if dark else LIGHT)
    QApplication.setPalette(palette)
    if dark:
        # Fusion outlines a tick box in a darker shade of the window, which would not show.
        palette.setColor(QPalette.ColorRole.Window, QColor(DARK.muted))
        for widget in ("QCheckBox", "QRadioButton", "QListWidget"):
            QApplication.setPalette(palette, widget)  # type: ignore[arg-type]


def translucent(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def _palette(scheme: Colours) -> QPalette:
    role = QPalette.ColorRole
    button = blend(scheme.window, "#ffffff", 0.07 if scheme.dark else 0.6)
    palette = QPalette(QColor(button), QColor(scheme.window))
    for colour, roles in (
        (scheme.background, (role.Base, role.ToolTipBase)),
        (scheme.stripe, (role.AlternateBase,)),
        (scheme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (scheme.muted, (role.PlaceholderText,)),
        (scheme.border, (role.Mid,)),
        (scheme.accent, (role.Highlight, role.Link, role.LinkVisited, role.Accent)),
        (text_on(scheme.accent), (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    faded = QColor(blend(scheme.muted, scheme.window, 0.4))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded)
    return palette
