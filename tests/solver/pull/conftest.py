import pytest

from solver.pull.search import auto, confirm, paper
from solver.pull.simulation import long_run


@pytest.fixture
def short_runs(monkeypatch):
    """The same code on a twentieth of the pitches, for tests that are not about precision."""
    for module in (long_run, confirm):
        monkeypatch.setattr(module, "PITCHES", 500_000)
    for module in (auto, paper):
        monkeypatch.setattr(module, "EFFORT", 1)
    monkeypatch.setattr(auto, "PATIENCE", 12)
    long_run._remembered.cache_clear()
    yield
    long_run._remembered.cache_clear()
