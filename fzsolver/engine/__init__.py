"""The trail, clauses, conflict analysis and the propagation loop. Knows nothing of FlatZinc."""
