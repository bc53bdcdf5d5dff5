import pytest

from tests.projects import full_contents


@pytest.fixture
def planner(launch, tmp_path):
    """With a project open that has two scenarios and all three questions."""
    driver = launch()
    driver.open_contents(tmp_path / "Works.lotwright", full_contents())
    return driver
