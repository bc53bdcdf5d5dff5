"""Workbooks and project files. No Qt."""
