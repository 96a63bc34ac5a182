"""Free search: its scheduler, and one module a tactic."""
