"""Lots: how much of what, on which machine, in which order."""
