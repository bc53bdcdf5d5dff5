"""A search for plants whose order is free, which replans one whole item at a time."""
