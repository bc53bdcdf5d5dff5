"""The Compare tab: scenarios side by side."""
