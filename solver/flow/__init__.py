"""Flow: when each job passes each stage."""
