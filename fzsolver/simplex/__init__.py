"""A dual simplex method for the many small re-solves of a search. Its results only guide: callers certify them."""
