from tests.ui.tables.conftest import use_locale

__all__ = ["use_locale"]
