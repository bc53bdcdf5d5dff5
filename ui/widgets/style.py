"""The look of the window's own parts. A widget takes a look from `dress` or `label`."""

from weakref import WeakSet

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QWidget
from shiboken6 import isValid

from ui.theme import blend, colours, text_on

SCALES = {"title": 2.4, "heading": 1.25, "figure": 1.35, "strong": 1.0}

# Not found through QApplication.allWidgets, which crashes if one is collected while it lists them.
_dressed: WeakSet[QWidget] = WeakSet()


def label(text: str = "", look: str = "", wrap: bool = False) -> QLabel:
    """Always plain text, as it may hold the planner's names."""
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    if look == "muted":
        made.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    if look in SCALES:
        font = made.font()
        font.setPointSizeF(font.pointSizeF() * SCALES[look])
        font.setWeight(font.Weight.DemiBold)
        made.setFont(font)
    return made


def dress(widget: QWidget, look: str = "") -> None:
    """Part by part, because a style sheet on the whole window would slow the boards and tables."""
    widget.setObjectName(look)
    _dressed.add(widget)
    widget.setStyleSheet(_style_sheet())


def follow_theme() -> None:
    for widget in list(_dressed):
        if isValid(widget):
            widget.setStyleSheet(_style_sheet())


def _style_sheet() -> str:
    c = colours()
    hover = blend(c.background, c.accent, 0.08)
    return f"""
    #tools {{ border: none; border-bottom: 1px solid {c.grid}; padding: 2px 6px; spacing: 3px;
              background: {c.window}; }}
    #header, #page {{ background: {c.background}; }}
    #header {{ border-bottom: 1px solid {c.border}; }}
    #tabs::tab {{ padding: 13px 16px; border: none; border-bottom: 3px solid transparent;
                  color: {c.muted}; background: transparent; font-weight: 600; }}
    #tabs::tab:hover, #tabs::tab:focus {{ color: {c.text}; background: {hover}; }}
    #tabs::tab:selected {{ color: {c.text}; border-bottom-color: {c.accent}; }}
    #primary {{ background: {c.accent}; color: {text_on(c.accent)}; font-weight: 600;
                border: 2px solid {c.accent}; border-radius: 4px; padding: 2px 8px; }}
    QPushButton#primary {{ padding: 7px 20px; }}
    #primary:hover {{ background: {blend(c.accent, c.text, 0.15)}; }}
    #primary:focus {{ border-color: {c.text}; }}
    #primary:disabled {{ background: {c.grid}; border-color: {c.grid}; color: {c.muted}; }}
    #secondary, #card {{ background: {c.background}; border: 1px solid {c.border};
                         border-radius: 4px; }}
    #secondary {{ padding: 8px 18px; }}
    #secondary:hover, #secondary:focus, #card:hover, #card:focus
        {{ background: {hover}; border-color: {c.accent}; }}
    #banner {{ background: {blend(c.background, c.warning, 0.16)};
               border-bottom: 1px solid {c.warning}; }}
    #panel {{ background: {c.background}; border-top: 1px solid {c.border}; }}
    #meter {{ border: none; border-radius: 2px; background: {c.grid}; max-height: 5px; }}
    #meter::chunk {{ border-radius: 2px; background: {c.accent}; }}
    """
