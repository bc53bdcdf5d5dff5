"""A project: one SQLite file with every scenario's data and plans. See docs/project-file.md."""

from storage.project.file import Project, read_project
from storage.project.identity import is_project

__all__ = ["Project", "is_project", "read_project"]
