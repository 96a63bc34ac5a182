"""Propagators for long constraints, which move a variable's bounds only when it changes or is about to be decided.

Moving every bound after every decision would put the square of the length on the trail. Each of these watches domains
with a tag, and a labelling wakes it for one variable by signalling a hole there. Explanations are worked out late.
"""
