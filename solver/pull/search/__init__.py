"""Finding a policy: the paper's method, and `auto`."""
