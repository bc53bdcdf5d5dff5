"""Step 3: the tables' rows become records, which are merged into a valid plant."""
