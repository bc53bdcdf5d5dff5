"""Method auto, and the strategies with which it improves a schedule."""
