"""From float constraints to the graph and its propagators."""
