"""What period a header or a date means. The records are put into these periods."""
