"""The papers' own models and heuristics for lots, a file for each. See docs/models.md."""
