"""The Plan tab for a flow schedule."""
