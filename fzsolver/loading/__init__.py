"""From a `Model` to a posted engine: the table of predicates, argument checks and aliases."""
