"""What all tables share, and the read-only view of a report."""
