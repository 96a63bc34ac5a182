"""The builder, and one module for each family of discrete constraints, which makes its clauses and propagators."""
