"""The preview of a file: what was recognised, what was ignored and what is wrong."""

from ui.dialogs.importing.dialog import ImportDialog

__all__ = ["ImportDialog"]
