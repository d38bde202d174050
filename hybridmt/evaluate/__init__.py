"""Scores translations against references, and tests whether two differ by more than chance."""
