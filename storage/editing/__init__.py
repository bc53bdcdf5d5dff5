"""Edits to a plant's data, as pure functions. The Data tab turns each into an undo step."""
