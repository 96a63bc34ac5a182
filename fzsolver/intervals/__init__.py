"""Interval arithmetic as pure functions."""
