"""Tables: read-only views of reports, and the Data tab that edits the plant's sheets."""
