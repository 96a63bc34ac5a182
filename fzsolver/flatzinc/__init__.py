"""FlatZinc text or JSON to a `Model`, and values to FlatZinc output."""
