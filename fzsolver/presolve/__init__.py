"""Rewrites a `Model` into one with the same solutions that propagates better."""
