"""Which of a nonlinear propagator's rules run: a schedule may place the two directions apart."""

FORWARD = 1
BACKWARD = 2
BOTH = FORWARD | BACKWARD
