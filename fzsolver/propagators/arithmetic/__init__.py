"""Products, powers and polynomials."""
