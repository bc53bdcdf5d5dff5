import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "quick",
    max_examples=25,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """Keep projects, settings and logs out of the user's own folder."""
    folder = tmp_path / "user-data"
    monkeypatch.setenv("LOTWRIGHT_DATA_DIR", str(folder))
    return folder
