"""What to decide next, for floats."""
