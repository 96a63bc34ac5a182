"""Ways to narrow a box."""
