"""The search of one model in one process."""
