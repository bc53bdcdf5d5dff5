from tests.ui.window.conftest import launch

__all__ = ["launch"]
