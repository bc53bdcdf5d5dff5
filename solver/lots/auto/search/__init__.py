"""Simulated annealing on the plan itself, compiled."""
