"""Step 1: a file, of any format, becomes a grid of raw cells for each sheet."""
