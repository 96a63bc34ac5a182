"""The largest input that is read. Each limit is far above what MiniZinc writes."""

NESTING = 100
LITERAL_DIGITS = 1_000_000
SET_MEMBERS = 1_000_000
UNASSIGNED_ARRAY_LENGTH = 1_000_000
