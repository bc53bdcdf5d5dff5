import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from tests.ui.window.driver import Driver


@pytest.fixture(autouse=True)
def mouse_let_go():
    """QTest's double click leaves the button down, and no plan is shown while one is down."""
    yield
    if QApplication.instance() and QApplication.mouseButtons() != Qt.MouseButton.NoButton:
        QTest.mouseRelease(QWidget(), Qt.MouseButton.LeftButton)


@pytest.fixture(autouse=True)
def use_locale():
    """British unless a test calls this with another, whatever the machine's own is."""
    before = QLocale()
    QLocale.setDefault(QLocale("en_GB"))
    yield lambda name: QLocale.setDefault(QLocale(name))
    QLocale.setDefault(before)


@pytest.fixture
def launch(qtbot, monkeypatch):
    """Opens a real window and returns its Driver."""
    drivers = []

    def launch():
        drivers.append(Driver(qtbot, monkeypatch))
        return drivers[-1]

    yield launch
    for driver in drivers:
        driver.leave()
