"""What the Plan tabs of the three kinds share."""
