"""The former home of `read_plan`."""

from storage.loading import read_plan

__all__ = ["read_plan"]
