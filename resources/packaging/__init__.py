"""Builds the offline bundle. Nothing here runs in the installed application."""
