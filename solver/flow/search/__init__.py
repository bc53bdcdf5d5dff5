"""Method auto: a first schedule, the searches that improve it, and a lower bound."""
