"""Seeded simulation of the queue of orders. Time is in pitches, and demand in units a pitch."""
