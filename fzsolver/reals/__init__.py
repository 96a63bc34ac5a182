"""The expression DAG of a model's floats: its contractors, its linear relaxation, local search and paving."""
