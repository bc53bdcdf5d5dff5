"""A project: one SQLite file with every scenario's data and plans. See docs/project-file.md."""

from storage.project.file import Project, read_project
from storage.project.identity import SUFFIX, is_project

__all__ = ["SUFFIX", "Project", "is_project", "read_project"]
