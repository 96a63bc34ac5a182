"""What search posts for itself, and what a model asks of search."""
