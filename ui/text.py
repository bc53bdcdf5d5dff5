"""Messages, numbers and dates as the planner's language and locale write them."""

import html
import math
from datetime import date, datetime, time
from functools import cache

from PySide6.QtCore import QCoreApplication, QDate, QLocale, QTime

from solver.messages import Message, Text
from solver.report import Cell, Unit


def locale() -> QLocale:
    """The user's; British English where the system names none, as "C" groups no digits."""
    current = QLocale()
    return _british() if current.language() == QLocale.Language.C else current


def say(text: Text) -> str:
    """A message in the planner's language. A `str` is their own data and stays as it is."""
    return text.render(_translate, number) if isinstance(text, Message) else text


def show(cell: Cell, unit: Unit = "number") -> str:
    """A figure or a table's cell. Minutes and percentages carry their unit."""
    if cell is None:
        return ""
    if isinstance(cell, Message | str):
        return say(cell)
    if isinstance(cell, datetime):
        return f"{day(cell)} {clock(cell.time())}"
    if not math.isfinite(cell):
        return "–" if math.isnan(cell) else _translate("no limit")
    if unit == "cost":
        return locale().toString(round(float(cell), 2) + 0.0, "f", 2)
    if unit == "percent":
        percent = round(cell * 100, 1)
        if percent == 100 and abs(cell - 1) > 1e-6:  # Nearly all is not all.
            percent = 99.9 if cell < 1 else 100.1
        return number(percent) + locale().percent()
    if unit == "minutes":
        return _translate("{minutes} min").format(minutes=number(round(cell, 1)))
    return number(cell)


def number(value: float) -> str:
    """Thousands grouped, with at most two decimals, or two significant digits below 0.01."""
    value = float(value)
    if 1e-6 <= abs(value) < 0.01:  # Anything smaller is a solver's rounding.
        digits = f"{value:.{1 - math.floor(math.log10(abs(value)))}f}".rstrip("0")
        return locale().toString(value, "f", len(digits.partition(".")[2]))
    value = round(value, 2) + 0.0
    decimals = 0 if value.is_integer() else 1 if round(value, 1) == value else 2
    return locale().toString(value, "f", decimals)


def day(moment: date) -> str:
    """With its weekday, which is how a shop floor counts."""
    pattern = locale().dateFormat(QLocale.FormatType.ShortFormat)
    pattern = pattern if "yyyy" in pattern else pattern.replace("yy", "yyyy")
    return locale().toString(QDate(moment.year, moment.month, moment.day), f"ddd {pattern}")


def clock(moment: time) -> str:
    return locale().toString(QTime(moment.hour, moment.minute), QLocale.FormatType.ShortFormat)


def tooltip(text: str) -> str:
    """Escaped, as a tooltip has no plain-text mode. The first of several lines is bold."""
    if not text:
        return ""
    first, *rest = (html.escape(line) for line in text.split("\n"))
    lines = [f"<b>{first}</b>", *rest] if rest else [first]
    wrap = "pre-wrap" if max(map(len, text.split("\n"))) > 80 else "pre"
    return f'<p style="white-space:{wrap}">{"<br>".join(lines)}</p>'


def menu_text(text: str) -> str:
    """In a menu, a button or a tab, a lone & would turn into a shortcut's underline."""
    return text.replace("&", "&&")


def _translate(template: str) -> str:
    return QCoreApplication.translate("Message", template)


@cache
def _british() -> QLocale:
    return QLocale(QLocale.Language.English, QLocale.Country.UnitedKingdom)
