import pytest

from tests.projects import full_contents
from tests.ui.window.driver import Driver


@pytest.fixture
def launch(qtbot, monkeypatch):
    drivers = []

    def launch():
        drivers.append(Driver(qtbot, monkeypatch))
        return drivers[-1]

    yield launch
    for driver in drivers:
        driver.leave()


@pytest.fixture
def planner(launch, tmp_path):
    """With a project open that has two scenarios and all three questions."""
    driver = launch()
    driver.open_contents(tmp_path / "Works.lotwright", full_contents())
    return driver
