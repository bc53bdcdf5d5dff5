"""Plots in the theme's colours, and plots that share the Gantt's time axis."""
