"""The Compare tab: scenarios side by side."""

from ui.compare.tab import CompareTab

__all__ = ["CompareTab"]
