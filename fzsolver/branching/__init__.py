"""What to decide next, for integers, Booleans and sets."""
