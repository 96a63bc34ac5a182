"""What free search adds at the root of a model that has not been easy."""
