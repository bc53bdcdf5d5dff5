"""Plant workbooks. A file becomes grids, grids tables, tables records, and records a plant."""
