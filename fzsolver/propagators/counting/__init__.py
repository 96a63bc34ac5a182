"""Reasoning about how many variables take each value."""
