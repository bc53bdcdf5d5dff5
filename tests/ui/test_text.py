from datetime import datetime

import pytest
from PySide6.QtGui import QTextDocumentFragment

from solver.messages import Message
from ui.text import say, show, tooltip


@pytest.mark.parametrize(
    ("locale", "cell", "unit", "text"),
    [
        ("C", 1234.5, "number", "1,234.5"),
        ("pt_BR", 1234.5, "cost", "1.234,50"),
        ("en_GB", -0.001, "cost", "0.00"),
        ("en_GB", 0.00123, "number", "0.0012"),
        ("en_GB", 2e-7, "number", "0"),
        ("en_GB", -0.00005, "number", "-0.00005"),
        ("en_GB", 0.99996, "percent", "99.9%"),
        ("en_GB", 1.0, "percent", "100%"),
        ("de_DE", 49.25, "minutes", "49,2 min"),
        ("en_GB", float("inf"), "minutes", "no limit"),
        ("en_GB", datetime(2027, 4, 3, 18), "clock", "Sat 03/04/2027 18:00"),
        ("en_US", datetime(2027, 4, 3, 18), "clock", "Sat 4/3/2027 6:00 PM"),
    ],
)
def test_numbers_and_dates_follow_the_locale(use_locale, locale, cell, unit, text):
    use_locale(locale)
    assert " ".join(show(cell, unit).split()) == text


def test_a_message_localises_its_numbers_and_leaves_names_alone(use_locale):
    use_locale("pt_BR")
    message = Message("{machine} is {minutes} min over", machine="{1.5}", minutes=1035.5)
    assert say(message) == "{1.5} is 1.035,5 min over"


def test_a_tooltip_shows_markup_as_it_was_typed(qapp):
    name = '<b>"A" & B</b>'
    assert QTextDocumentFragment.fromHtml(tooltip(name)).toPlainText() == name
