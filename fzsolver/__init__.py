"""A FlatZinc solver for MiniZinc with exact integers, rigorous floats and clause learning."""

__version__ = "0.1.0"
