"""Whole solves, from a source to a status."""
