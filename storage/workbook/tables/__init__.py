"""Step 2: a grid becomes a table, whose sheet, header and columns are known."""
