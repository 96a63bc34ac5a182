"""The tree, the plan that the annotations make, optimisation, enumeration and the learning race."""
