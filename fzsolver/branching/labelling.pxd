from fzsolver.engine.types cimport Lit, View
from fzsolver.intervals.machine cimport i64

# In the order of `choices.py`.
cdef enum:
    INPUT_ORDER, FIRST_FAIL, ANTI_FIRST_FAIL, SMALLEST, LARGEST, OCCURRENCE, MOST_CONSTRAINED, MAX_REGRET, DOM_W_DEG,
    IMPACT

cdef enum:
    MIN, MAX, SPLIT, REVERSE_SPLIT, RANDOM_SPLIT, NOT_MIN, NOT_MAX, INTERVAL, MIDDLE, MEDIAN, RANDOM, NOT_MEDIAN,
    NOT_RANDOM

# A view with an offset, or else a literal.
cdef struct Candidate:
    i64 offset
    View view
    Lit literal
    int degree
    float impact
