"""A result as JSON or as a workbook for the shop floor, and such a workbook read back as a plan."""
