"""One module a family of cuts."""
