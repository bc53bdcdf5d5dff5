"""Pull: the pitch, lot sizes and reorder points of a kanban supermarket."""
