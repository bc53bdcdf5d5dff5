"""A result as a workbook for the shop floor, and such a workbook read back as a plan."""

from storage.export.workbook import export_result

__all__ = ["export_result"]
