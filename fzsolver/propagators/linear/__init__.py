"""Sums: inequalities, equations and disequalities."""
