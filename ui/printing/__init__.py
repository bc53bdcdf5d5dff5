"""A result on paper, as PDF or as pictures."""
