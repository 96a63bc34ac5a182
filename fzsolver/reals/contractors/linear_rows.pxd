from fzsolver.intervals.machine cimport i64

# `view` times a weight, which is `low` for a positive value and `high` for a negative one
cdef struct Addend:
    int view
    double low
    double high
    i64 root  # the view's lower bound at the root
    double share  # scratch
