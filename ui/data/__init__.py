"""The Data tab, which edits the plant's sheets."""
