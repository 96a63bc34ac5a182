"""`--pave`: enclosing a whole solution set in boxes."""
