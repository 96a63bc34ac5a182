"""Tasks on a shared resource."""
