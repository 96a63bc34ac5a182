"""Branching, restarts and optimisation."""
