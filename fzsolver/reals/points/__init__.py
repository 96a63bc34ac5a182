"""Looking for points that are solutions."""
