import pytest
from PySide6.QtCore import QLocale


@pytest.fixture(autouse=True)
def use_locale(qapp):
    """British unless a test calls this with another, whatever the machine's own is."""
    before = QLocale()
    QLocale.setDefault(QLocale("en_GB"))
    yield lambda name: QLocale.setDefault(QLocale(name))
    QLocale.setDefault(before)
