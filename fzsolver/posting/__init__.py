"""Turns a `Model` into the engine's variables, clauses and propagators."""
