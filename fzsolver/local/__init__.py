"""Local search on violations. It only proposes assignments, and the engine checks each one."""
