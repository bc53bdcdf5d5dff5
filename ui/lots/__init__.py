"""The planning board for lots."""
