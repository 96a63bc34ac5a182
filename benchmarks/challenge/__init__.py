"""Run MiniZinc solvers as the MiniZinc Challenge does, and report their scores.

The command line and the files that it writes are the interface; the modules are private to it.
"""
