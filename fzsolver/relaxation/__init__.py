"""One linear relaxation of the whole model: its rows, the LP, what that proves, and branching by its point."""
