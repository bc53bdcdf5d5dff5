"""The `auto` method: a plan at once, then search and models side by side."""
